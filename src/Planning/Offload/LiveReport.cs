using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Offload;

/// <summary>
/// A batch of reports from outside clients and UAVs, with clients named by id. A client whose id is new joins the mission.
/// In the slot that applies the batch, its clients' part becomes an <see cref="OffloadInput"/>.
/// </summary>
/// <param name="Leaves">The ids of the clients that have left. An unknown id is ignored.</param>
[GenerateSerializer, Immutable, Alias("live-report")]
internal sealed record LiveReport(
    [property: Id(0)] NamedMove[] Positions,
    [property: Id(1)] NamedWork[] Requests,
    [property: Id(2)] string[] Leaves,
    [property: Id(3)] UavFix[] Uavs) : MissionInput
{
    public override int Size => Positions.Length + Requests.Length + Leaves.Length + Uavs.Length;

    public override string? ProblemIn(Mission mission, int slot)
    {
        if (mission is not OffloadMission offload)
        {
            return OffloadInput.HasNoClients(mission);
        }

        return Uavs.Any(fix => fix.Uav < 0 || fix.Uav >= offload.Uavs.Length) ? "The mission has no such UAV." : null;
    }
}

/// <summary>A report that an outside UAV is alive. It may also say where the UAV is, and what charge it has left.</summary>
[GenerateSerializer, Immutable, Alias("uav-fix")]
internal readonly record struct UavFix(
    [property: Id(0)] int Uav, [property: Id(1)] Point? Place, [property: Id(2)] double? BatteryJ);
