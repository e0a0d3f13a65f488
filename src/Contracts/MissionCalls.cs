using Fleet.Planning.Missions;

namespace Fleet.Contracts;

/// <summary>The sequences of calls that take a mission from a scenario to its end.</summary>
internal static class MissionCalls
{
    private const int ItemsPerPage = 1 << 14;

    /// <param name="script">In order of slot. It is sent page by page, and never held whole.</param>
    public static async Task LaunchAsync(
        this IMissionGrain grain, Submission submission, IEnumerable<ScheduledInput> script, CancellationToken cancellation)
    {
        await grain.CreateAsync(submission);
        foreach (var (page, inputs) in Pages(script).Index())
        {
            cancellation.ThrowIfCancellationRequested();
            await grain.AddScheduledInputsAsync(page, inputs);
        }

        await grain.StartAsync();
    }

    /// <summary>Passes on every update until the mission ends, and returns the last status.</summary>
    public static async Task<MissionStatus> FollowToEndAsync(
        this IMissionGrain grain, Action<MissionUpdate> take, CancellationToken cancellation)
    {
        for (var nextSlot = 0; ;)
        {
            var update = await grain.FollowAsync(nextSlot).WaitAsync(cancellation);
            take(update);
            nextSlot = update.Frames is [.., var last] ? last.Slot + 1 : nextSlot;
            if (update.Status.HasEnded)
            {
                return update.Status;
            }
        }
    }

    private static IEnumerable<ScheduledInput[]> Pages(IEnumerable<ScheduledInput> script)
    {
        var (page, items) = (new List<ScheduledInput>(), 0);
        foreach (var scripted in script)
        {
            page.Add(scripted);
            if ((items += 1 + scripted.Input.Size) >= ItemsPerPage)
            {
                yield return [.. page];
                (page, items) = ([], 0);
            }
        }

        if (page.Count > 0)
        {
            yield return [.. page];
        }
    }
}
