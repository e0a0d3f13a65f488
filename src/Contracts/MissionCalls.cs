using Fleet.Planning.Missions;

namespace Fleet.Contracts;

/// <summary>The sequences of calls that take a mission from a scenario to its end.</summary>
internal static class MissionCalls
{
    private const int ItemsPerPage = 1 << 14;

    /// <summary>Creates the mission, sends its scheduled inputs and starts it. The whole sequence may be repeated.</summary>
    /// <param name="scheduledInputs">In order of slot. They are sent page by page, and never held all at once.</param>
    public static async Task LaunchAsync(
        this IMissionGrain grain,
        Submission submission,
        IEnumerable<ScheduledInput> scheduledInputs,
        CancellationToken cancellation)
    {
        await grain.CreateAsync(submission);
        foreach (var (page, inputs) in SplitIntoPages(scheduledInputs).Index())
        {
            cancellation.ThrowIfCancellationRequested();
            await grain.AddScheduledInputsAsync(page, inputs);
        }

        await grain.StartAsync();
    }

    /// <summary>Passes on every update until the mission ends, and returns the last status.</summary>
    public static async Task<MissionStatus> FollowToEndAsync(
        this IMissionGrain grain, Action<MissionUpdate> onUpdate, CancellationToken cancellation)
    {
        var nextSlot = 0;
        while (true)
        {
            var update = await grain.FollowAsync(nextSlot).WaitAsync(cancellation);
            onUpdate(update);
            if (update.Status.HasEnded)
            {
                return update.Status;
            }

            if (update.Frames is [.., var lastFrame])
            {
                nextSlot = lastFrame.Slot + 1;
            }
        }
    }

    // An input counts as one item more than it holds, so that empty inputs fill a page too.
    private static IEnumerable<ScheduledInput[]> SplitIntoPages(IEnumerable<ScheduledInput> scheduledInputs)
    {
        var page = new List<ScheduledInput>();
        var items = 0;
        foreach (var scheduled in scheduledInputs)
        {
            page.Add(scheduled);
            items += 1 + scheduled.Input.Size;
            if (items >= ItemsPerPage)
            {
                yield return [.. page];
                page.Clear();
                items = 0;
            }
        }

        if (page.Count > 0)
        {
            yield return [.. page];
        }
    }
}
