using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Offload;

/// <summary>A batch of news from outside clients and UAVs. A client whose id is new joins the mission.</summary>
[GenerateSerializer, Immutable, Alias("live-report")]
internal sealed record LiveReport(
    [property: Id(0)] ClientFix[] Positions,
    [property: Id(1)] WorkRequest[] Requests,
    [property: Id(2)] string[] Leaves,
    [property: Id(3)] UavFix[] Uavs) : MissionInput
{
    public override int Size => Positions.Length + Requests.Length + Leaves.Length + Uavs.Length;

    public override string? ProblemIn(Mission mission, int slot) =>
        new OffloadInput([], []).ProblemIn(mission, slot)
        ?? (Uavs.Any(fix => (uint)fix.Uav >= mission.UavNames.Length) ? "The mission has no such UAV." : null);
}

/// <summary>A client is here, and goes straight on until it reports again.</summary>
[GenerateSerializer, Immutable, Alias("client-fix")]
internal readonly record struct ClientFix(
    [property: Id(0)] string Client,
    [property: Id(1)] Point Place,
    [property: Id(2)] double VxMps,
    [property: Id(3)] double VyMps);

[GenerateSerializer, Immutable, Alias("work-request")]
internal readonly record struct WorkRequest(
    [property: Id(0)] string Client,
    [property: Id(1)] long Bytes,
    [property: Id(2)] double? LocalBytesPerS,
    [property: Id(3)] double? DeadlineS = null,
    [property: Id(4)] double? Priority = null);

/// <summary>An outside UAV is alive, and may say where it is and what charge it has left.</summary>
[GenerateSerializer, Immutable, Alias("uav-fix")]
internal readonly record struct UavFix(
    [property: Id(0)] int Uav, [property: Id(1)] Point? Place, [property: Id(2)] double? BatteryJ);
