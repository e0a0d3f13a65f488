using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Flying;

/// <summary>The requests that a server gets in a slot.</summary>
/// <param name="Requests">Each block's requests to it, best first.</param>
/// <param name="Depth">How many to keep.</param>
[GenerateSerializer, Immutable, Alias("inbox")]
internal sealed record Inbox([property: Id(0)] OffloadRequest[][] Requests, [property: Id(1)] int Depth)
{
    /// <summary>The best requests of all blocks, best first.</summary>
    public OffloadRequest[] Rank() => OffloadRequest.Rank(Requests, Depth);
}

/// <summary>What a UAV is told in a slot.</summary>
/// <param name="Place">Where its cleared move has brought it, or where it has just reported being.</param>
/// <param name="Targets">The clients that it might fly to, best first. Empty unless it plans from targets in this slot.</param>
/// <param name="AssignedPlace">Where to fly, under a flight rule that places all UAVs together.</param>
[GenerateSerializer, Immutable, Alias("uav-briefing")]
internal sealed record UavBriefing(
    [property: Id(0)] int Slot,
    [property: Id(1)] Point Place,
    [property: Id(2)] Inbox Inbox,
    [property: Id(3)] OffloadRequest[] Targets,
    [property: Id(4)] Point? AssignedPlace)
{
    /// <summary>Whether it is an outside UAV that has not reported for too long.</summary>
    [Id(5)]
    public bool IsSilent { get; init; }

    /// <summary>The charge that it has just reported, or null if it has reported none for this slot.</summary>
    [Id(6)]
    public double? BatteryJ { get; init; }

    /// <summary>Whether it is an outside UAV, whose place comes from its own reports.</summary>
    [Id(7)]
    public bool IsOutside { get; init; }

    /// <summary>The velocity over the ground that it was cleared for in the slot before.</summary>
    [Id(8)]
    public Point VelocityMps { get; init; }
}

/// <summary>A UAV's answer to its briefing.</summary>
/// <param name="Ranked">Its requests, best first. Empty unless it is serving.</param>
[GenerateSerializer, Immutable, Alias("uav-report")]
internal sealed record UavReport([property: Id(0)] UavState State, [property: Id(1)] OffloadRequest[] Ranked);
