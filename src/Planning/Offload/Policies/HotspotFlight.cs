// The flight of the HOTSPOT baseline in Ye et al. 2022, "MUTAA", which puts UAVs over the largest groups of clients that one UAV
// can cover. A group here is two by two grid squares, which fit inside the shortest range. The fullest groups that share
// no square each draw the nearest free UAV to their centroid. Costs a sort of the occupied squares.

using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload.Policies;

internal sealed class HotspotFlight(OffloadMission mission) : FlightRule(mission.LookaheadSlots)
{
    private static readonly (int East, int North)[] Quarters = [(0, 0), (1, 0), (0, 1), (1, 1)];

    public override double? DemandSquareM => mission.Uavs.Min(uav => uav.RangeM) / Math.Sqrt(2);

    public override Point?[] Stations(IEnumerable<DemandCell> demand, UavState[] uavs)
    {
        var groups = DemandCell.Merge(demand.SelectMany(
            _ => Quarters, (cell, quarter) => cell with { Column = cell.Column - quarter.East, Row = cell.Row - quarter.North }));
        var free = Enumerable.Range(0, uavs.Length)
            .Where(uav => uavs[uav].Phase == UavPhase.Serving && mission.Uavs[uav].MaxSpeedMps > 0).ToList();
        var (stations, taken) = (new Point?[uavs.Length], new HashSet<(int, int)>());
        foreach (var group in groups.OrderBy(group => (-group.Clients, group.Column, group.Row)).TakeWhile(_ => free.Count > 0))
        {
            var squares = Array.ConvertAll(Quarters, quarter => (group.Column + quarter.East, group.Row + quarter.North));
            if (!taken.Overlaps(squares))
            {
                taken.UnionWith(squares);
                var nearest = free.MinBy(uav => uavs[uav].Place.SquaredDistanceTo(group.Centroid));
                stations[nearest] = group.Centroid;
                free.Remove(nearest);
            }
        }

        return stations;
    }

    public override Course Steer(Uav uav, UavBriefing briefing) =>
        briefing.Station is { } goal ? new Course(goal, uav.MaxSpeedMps) : Course.Hold;
}
