using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Flying;

/// <summary>What a server is told in a slot: each block's requests to it, and how many to keep.</summary>
[GenerateSerializer, Immutable, Alias("inbox")]
internal sealed record Inbox([property: Id(0)] OffloadRequest[][] Requests, [property: Id(1)] int Depth)
{
    public OffloadRequest[] Rank() => OffloadRequest.Rank(Requests, Depth);
}

/// <param name="Place">Where the move that it was cleared for has brought it.</param>
[GenerateSerializer, Immutable, Alias("uav-briefing")]
internal sealed record UavBriefing(
    [property: Id(0)] int Slot,
    [property: Id(1)] Point Place,
    [property: Id(2)] Inbox Inbox,
    [property: Id(3)] OffloadRequest[] Targets,
    [property: Id(4)] Point? Station)
{
    /// <summary>Whether it is an outside UAV that has been silent for too long.</summary>
    [Id(5)]
    public bool Silent { get; init; }

    /// <summary>The charge that it has just reported.</summary>
    [Id(6)]
    public double? BatteryJ { get; init; }

    /// <summary>Whether it is an outside UAV, whose place comes from its own reports.</summary>
    [Id(7)]
    public bool Reports { get; init; }
}

[GenerateSerializer, Immutable, Alias("uav-report")]
internal sealed record UavReport([property: Id(0)] UavState State, [property: Id(1)] OffloadRequest[] Ranked);
