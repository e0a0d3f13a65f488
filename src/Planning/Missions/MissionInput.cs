namespace Fleet.Planning.Missions;

/// <summary>An input from outside a mission, such as a position report. It takes effect at the start of a slot.</summary>
[GenerateSerializer, Immutable, Alias("mission-input")]
internal abstract record MissionInput
{
    /// <summary>How many items the input holds, for sizing pages and queues.</summary>
    public abstract int Size { get; }

    /// <summary>Why the input cannot take effect in that mission at that slot, or null if it can.</summary>
    public abstract string? ProblemIn(Mission mission, int slot);
}

/// <summary>An input that is known before the mission starts, such as part of a traffic trace, and its slot.</summary>
[GenerateSerializer, Immutable, Alias("scripted-input")]
internal sealed record ScheduledInput([property: Id(0)] int Slot, [property: Id(1)] MissionInput Input)
{
    /// <summary>The inputs of slot 0, of slot 1, and so on without end.</summary>
    /// <param name="scheduled">In order of slot.</param>
    public static IEnumerable<IReadOnlyList<MissionInput>> BySlot(IEnumerable<ScheduledInput> scheduled)
    {
        using var upcoming = scheduled.GetEnumerator();
        var hasMore = upcoming.MoveNext();
        for (var slot = 0; ; slot++)
        {
            var inputs = new List<MissionInput>();
            while (hasMore && upcoming.Current.Slot == slot)
            {
                inputs.Add(upcoming.Current.Input);
                hasMore = upcoming.MoveNext();
            }

            yield return inputs;
        }
    }
}
