using Fleet.Planning.Fleets;
using Fleet.Planning.Missions;

namespace Fleet.Contracts;

internal enum MissionState
{
    /// <summary>Stored, but not yet whole. Users never see it.</summary>
    Draft,
    Queued,
    Running,
    Paused,
    Completed,
    Cancelled,
    Failed,
}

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

    /// <summary>Left out of lists.</summary>
    [Id(13)]
    public MissionResult? Result { get; init; }

    public int Slot => Progress.Slot;

    public bool HasEnded => State >= MissionState.Completed;
}

/// <summary>How far a mission has come.</summary>
[GenerateSerializer, Immutable, Alias("mission-progress")]
internal sealed record MissionProgress
{
    /// <summary>How many slots have been played.</summary>
    [Id(0)]
    public int Slot { get; init; }

    /// <summary>How many it will take, where that is known.</summary>
    [Id(1)]
    public int? Slots { get; init; }

    /// <summary>How many real-time slots ended after the next was due.</summary>
    [Id(2)]
    public int LateSlots { get; init; }

    /// <summary>One for each UAV, once the mission has begun.</summary>
    [Id(3)]
    public UavUse[] Uavs { get; init; } = [];

    /// <summary>How long after the next was due the latest real-time slot ended.</summary>
    [Id(4)]
    public double BehindS { get; init; }

    /// <summary>How many ground nodes it has given up.</summary>
    [Id(5)]
    public int MissedNodes { get; init; }
}

/// <param name="Infeasible">Whether the cause is that no plan meets the mission's limits.</param>
[GenerateSerializer, Immutable, Alias("mission-failure")]
internal sealed record MissionFailure([property: Id(0)] string Message, [property: Id(1)] bool Infeasible);
