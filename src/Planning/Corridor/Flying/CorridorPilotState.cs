namespace Fleet.Planning.Corridor.Flying;

/// <summary>What a <see cref="CorridorPilot"/> must remember between two slots.</summary>
[GenerateSerializer, Immutable, Alias("corridor-pilot-state")]
internal sealed record CorridorPilotState
{
    [Id(0)]
    public int HeardCount { get; init; }

    [Id(1)]
    public double SpentBeforePlanJ { get; init; }

    /// <summary>
    /// Null until a report changes it. Until then it follows from the mission and the nodes heard, and is planned again.
    /// </summary>
    [Id(2)]
    public CorridorFlight? Flight { get; init; }

    [Id(3)]
    public Confirmed Confirmed { get; init; }

    /// <summary>The energy that the battery must have had at take-off. Null until a report finds it lower than planned.</summary>
    [Id(4)]
    public double? CapacityJ { get; init; }
}

/// <summary>Reports bear a flight out up to this place, and until this time.</summary>
[GenerateSerializer, Immutable, Alias("corridor-confirmed")]
internal readonly record struct Confirmed([property: Id(0)] double ToM, [property: Id(1)] double UntilS);

/// <summary>What follows from a pilot's news.</summary>
/// <param name="Slots">How many the whole flight takes as now planned.</param>
/// <param name="Released">Nodes that the plan has nothing more for.</param>
[GenerateSerializer, Immutable, Alias("corridor-outlook")]
internal sealed record CorridorOutlook(
    [property: Id(0)] int Slots,
    [property: Id(1)] LostUpload[] Shortfalls,
    [property: Id(2)] int[] Released)
{
    /// <summary>How many nodes the flight has given up so far.</summary>
    [Id(3)]
    public int MissedNodes { get; init; }
}

/// <summary>A slot, or the part of it up to where the next node is heard.</summary>
/// <param name="Frame">Null unless the slot is over.</param>
[GenerateSerializer, Immutable, Alias("corridor-step")]
internal sealed record CorridorStep(
    [property: Id(0)] NodeContact[] Contacts,
    [property: Id(1)] bool HasReachedNode,
    [property: Id(2)] CorridorFrame? Frame);

/// <summary>How many nodes have announced themselves, and all the upload time that they say they gave.</summary>
[GenerateSerializer, Immutable, Alias("corridor-tally")]
internal sealed record CorridorTally([property: Id(0)] int HeardCount, [property: Id(1)] double ReceivedS)
{
    /// <summary>What has left the UAV's battery so far.</summary>
    [Id(2)]
    public double DrainedJ { get; init; }
}
