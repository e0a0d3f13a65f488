using Fleet.Planning.Fleets;
using Fleet.Planning.Missions;

namespace Fleet.Contracts;

/// <summary>A mission's identity, state and progress, and how it ended if it has.</summary>
[GenerateSerializer, Immutable, Alias("mission-status")]
internal sealed record MissionStatus
{
    [Id(0)]
    public required string Id { get; init; }

    /// <summary>Its place in the order of submission.</summary>
    [Id(1)]
    public required long Number { get; init; }

    [Id(2)]
    public required string Kind { get; init; }

    [Id(3)]
    public required string Name { get; init; }

    /// <summary>The id of its fleet, or null if it flies the scenario's own UAVs.</summary>
    [Id(4)]
    public required string? Fleet { get; init; }

    [Id(5)]
    public required MissionState State { get; init; }

    [Id(6)]
    public required MissionProgress Progress { get; init; }

    [Id(7)]
    public required DateTimeOffset CreatedAt { get; init; }

    [Id(8)]
    public DateTimeOffset? EndedAt { get; init; }

    /// <summary>The UAVs that its fleet gave it. Null while it is queued, or if it has no fleet.</summary>
    [Id(9)]
    public UavAssignment? Assignment { get; init; }

    /// <summary>Why a queued mission has not started.</summary>
    [Id(10)]
    public string? WaitingFor { get; init; }

    /// <summary>The silo that last ran it.</summary>
    [Id(11)]
    public string? Silo { get; init; }

    [Id(12)]
    public MissionFailure? Failure { get; init; }

    /// <summary>The result of a completed mission. Lists of missions leave it out.</summary>
    [Id(13)]
    public MissionResult? Result { get; init; }

    /// <summary>How many slots have been played.</summary>
    public int Slot => Progress.Slot;

    public bool HasEnded => State is MissionState.Completed or MissionState.Cancelled or MissionState.Failed;
}

/// <summary>How far a mission has come.</summary>
[GenerateSerializer, Immutable, Alias("mission-progress")]
internal sealed record MissionProgress
{
    /// <summary>How many slots have been played.</summary>
    [Id(0)]
    public int Slot { get; init; }

    /// <summary>How many slots the mission will take, where that is known.</summary>
    [Id(1)]
    public int? Slots { get; init; }

    /// <summary>How many real-time slots ended after the next was due.</summary>
    [Id(2)]
    public int LateSlots { get; init; }

    /// <summary>What the mission has done to each UAV. It is empty until the mission has begun.</summary>
    [Id(3)]
    public UavUse[] Uavs { get; init; } = [];

    /// <summary>How late the latest real-time slot ended, measured from when the next was due. 0 is on time.</summary>
    [Id(4)]
    public double BehindS { get; init; }

    /// <summary>How many ground nodes it has given up.</summary>
    [Id(5)]
    public int MissedNodes { get; init; }
}

/// <summary>Why a mission failed.</summary>
/// <param name="Infeasible">Whether the cause is that no plan meets the mission's limits.</param>
/// <param name="BadInput">Whether the cause is a fault in the scenario that only planning could find.</param>
[GenerateSerializer, Immutable, Alias("mission-failure")]
internal sealed record MissionFailure(
    [property: Id(0)] string Message, [property: Id(1)] bool Infeasible, [property: Id(2)] bool BadInput = false);
