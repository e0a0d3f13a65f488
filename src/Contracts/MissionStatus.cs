using Fleet.Planning.Missions;

namespace Fleet.Contracts;

internal enum MissionState
{
    /// <summary>Stored, but not yet whole.</summary>
    Draft,
    Running,
    Completed,
    Cancelled,
    Failed,
}

[GenerateSerializer, Immutable, Alias("mission-status")]
internal sealed record MissionStatus([property: Id(0)] MissionState State, [property: Id(1)] int Slot)
{
    /// <summary>How many slots it will take, where that is known.</summary>
    [Id(2)]
    public int? Slots { get; init; }

    [Id(3)]
    public MissionResult? Result { get; init; }

    [Id(4)]
    public MissionFailure? Failure { get; init; }

    public bool HasEnded => State is MissionState.Completed or MissionState.Cancelled or MissionState.Failed;
}

/// <param name="Infeasible">Whether the cause is that no plan meets the mission's limits.</param>
[GenerateSerializer, Immutable, Alias("mission-failure")]
internal sealed record MissionFailure([property: Id(0)] string Message, [property: Id(1)] bool Infeasible);
