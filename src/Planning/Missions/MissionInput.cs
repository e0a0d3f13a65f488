namespace Fleet.Planning.Missions;

/// <summary>News from outside a mission. It takes effect at the start of a slot.</summary>
[GenerateSerializer, Immutable, Alias("mission-input")]
internal abstract record MissionInput
{
    /// <summary>How many items it holds, for sizing pages and queues.</summary>
    public abstract int Size { get; }

    /// <summary>Why it cannot take effect in that mission at that slot, or null if it can.</summary>
    public abstract string? ProblemIn(Mission mission, int slot);
}

/// <summary>An input that is known before the mission starts, such as part of a traffic trace, and its slot.</summary>
[GenerateSerializer, Immutable, Alias("scripted-input")]
internal sealed record ScheduledInput([property: Id(0)] int Slot, [property: Id(1)] MissionInput Input)
{
    /// <summary>The inputs of slot 0, of slot 1, and so on without end.</summary>
    /// <param name="script">In order of slot.</param>
    public static IEnumerable<IReadOnlyList<MissionInput>> BySlot(IEnumerable<ScheduledInput> script)
    {
        using var upcoming = script.GetEnumerator();
        var more = upcoming.MoveNext();
        for (var slot = 0; ; slot++)
        {
            var inputs = new List<MissionInput>();
            for (; more && upcoming.Current.Slot == slot; more = upcoming.MoveNext())
            {
                inputs.Add(upcoming.Current.Input);
            }

            yield return inputs;
        }
    }
}
