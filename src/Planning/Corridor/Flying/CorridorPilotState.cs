namespace Fleet.Planning.Corridor.Flying;

/// <summary>What a <see cref="CorridorPilot"/> must remember between two slots.</summary>
[GenerateSerializer, Immutable, Alias("corridor-pilot-state")]
internal sealed record CorridorPilotState
{
    /// <summary>How many nodes have been heard. They are the first so many of <see cref="Announcement.AllOf"/>.</summary>
    [Id(0)]
    public int HeardCount { get; init; }

    /// <summary>The energy spent from take-off to the start of the current plan.</summary>
    [Id(1)]
    public double SpentBeforePlanJ { get; init; }

    /// <summary>
    /// The flight, once a report has changed it. Until then this is null, because the flight follows from the mission and the
    /// nodes heard, and a recovery plans it again.
    /// </summary>
    [Id(2)]
    public CorridorFlight? Flight { get; init; }

    [Id(3)]
    public ConfirmedProgress Confirmed { get; init; }

    /// <summary>The energy that the battery must have had at take-off. Null until a report finds it lower than planned.</summary>
    [Id(4)]
    public double? CapacityJ { get; init; }
}

/// <summary>The position up to which, and the time until which, the UAV's reports confirm its flight.</summary>
[GenerateSerializer, Immutable, Alias("corridor-confirmed")]
internal readonly record struct ConfirmedProgress([property: Id(0)] double ToM, [property: Id(1)] double UntilS)
{
    /// <summary>Returns the farther position and the later time of the two, so that progress never goes backward.</summary>
    public ConfirmedProgress ExtendedTo(ConfirmedProgress other) => new(Math.Max(other.ToM, ToM), Math.Max(other.UntilS, UntilS));
}
