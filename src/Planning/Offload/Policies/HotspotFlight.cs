// The flight of the HOTSPOT baseline in Ye et al. 2022, "MUTAA", which puts UAVs over the largest groups of clients that one UAV
// can cover. A group here is two by two grid squares, which fit inside the shortest range. The fullest groups that share
// no square each draw the nearest free UAV to their centroid. Costs a sort of the occupied squares.

using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload.Policies;

/// <summary>The flight of the policy <c>hotspot</c>.</summary>
internal sealed class HotspotFlight(OffloadMission mission) : FlightRule(mission.LookaheadSlots)
{
    // The squares of a group, counted from its south-west one, whose column and row stand for the group.
    private static readonly (int East, int North)[] Quarters = [(0, 0), (1, 0), (0, 1), (1, 1)];

    public override double? DemandSquareM => mission.Uavs.Min(uav => uav.RangeM) / Math.Sqrt(2);

    public override Point?[] AssignPlaces(IEnumerable<DemandCell> demand, UavState[] uavs)
    {
        var groups = DemandCell.Merge(demand.SelectMany(_ => Quarters, AsPartOfGroup));
        var freeUavs = Enumerable.Range(0, uavs.Length)
            .Where(uav => uavs[uav].Phase == UavPhase.Serving && !mission.Uavs[uav].IsParked)
            .ToList();
        var places = new Point?[uavs.Length];
        var takenSquares = new HashSet<(int Column, int Row)>();
        foreach (var group in groups.OrderBy(group => (-group.Clients, group.Column, group.Row)))
        {
            if (freeUavs.Count == 0)
            {
                break;
            }

            var squares = Array.ConvertAll(Quarters, quarter => (group.Column + quarter.East, group.Row + quarter.North));
            if (takenSquares.Overlaps(squares))
            {
                continue;
            }

            takenSquares.UnionWith(squares);
            var nearestUav = freeUavs.MinBy(uav => uavs[uav].Place.SquaredDistanceTo(group.Centroid));
            places[nearestUav] = group.Centroid;
            freeUavs.Remove(nearestUav);
        }

        return places;
    }

    public override Course Steer(Uav uav, UavBriefing briefing) =>
        briefing.AssignedPlace is { } goal ? new Course(goal, uav.MaxSpeedMps) : Course.Hold;

    /// <summary>A square's clients, filed under the group of which the square is the given quarter.</summary>
    private static DemandCell AsPartOfGroup(DemandCell square, (int East, int North) quarter) =>
        square with { Column = square.Column - quarter.East, Row = square.Row - quarter.North };
}
