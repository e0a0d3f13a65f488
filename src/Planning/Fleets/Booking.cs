using Fleet.Planning.Airspace;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Fleets;

/// <summary>The UAVs that a fleet can give a mission, or else what the mission has to wait for.</summary>
/// <param name="Assignment">Null if the mission has to wait.</param>
/// <param name="HoldsQueue">
/// Whether the wait ends by itself when other missions do. Later missions then wait behind it, so that small ones cannot
/// starve a large one. A wait that needs an operator holds nobody up.
/// </param>
internal sealed record Booking(UavAssignment? Assignment, string WaitingFor = "", bool HoldsQueue = false)
{
    /// <summary>Chooses free UAVs for a mission, and lifts it clear of the fleet's other missions. It changes nothing.</summary>
    /// <param name="flying">The levels of the fleet's missions that have their UAVs.</param>
    /// <param name="ceilingM">No mission is lifted above this.</param>
    public static Booking For(Mission mission, IReadOnlyList<FleetUav> fleet, IEnumerable<FlightLevels> flying, double ceilingM)
    {
        var uavs = ChooseUavs(mission, fleet, isFree: uav => uav.MissionId is null);
        if (uavs is null)
        {
            return WaitForUavs(mission, fleet);
        }

        var liftM = 0.0;
        if (mission.FlownBy(new UavAssignment(uavs)).Levels is { } unlifted)
        {
            liftM = unlifted.LiftToClearM(flying);
            if (liftM > 0 && unlifted.AltitudesM.Max() + liftM > ceilingM)
            {
                return new Booking(null, $"free airspace below the fleet's ceiling of {ceilingM} m", HoldsQueue: true);
            }
        }

        var assignment = new UavAssignment(uavs, liftM);
        return new Booking(assignment with { Levels = mission.FlownBy(assignment).Levels });
    }

    private static Booking WaitForUavs(Mission mission, IReadOnlyList<FleetUav> fleet)
    {
        var couldFlyIfAllWereFree = ChooseUavs(mission, fleet, isFree: _ => true) is not null;
        if (couldFlyIfAllWereFree)
        {
            return new Booking(null, "UAVs that are flying other missions", HoldsQueue: true);
        }

        var needed = mission.UavNames.Length;
        return new Booking(null, $"{needed} UAVs that suit it, charged and not lost, of the fleet's {fleet.Count}");
    }

    // Returns one of the fleet's UAVs for each of the mission's, or null if one cannot be found. A name that is also an id in
    // the fleet gets that UAV. The others get the best charged that suit, starting with the one that has the fewest candidates.
    private static FleetUav[]? ChooseUavs(Mission mission, IReadOnlyList<FleetUav> fleet, Func<FleetUav, bool> isFree)
    {
        var names = mission.UavNames;
        var requestedIds = fleet.Select(uav => uav.Id).Intersect(names).ToHashSet();
        bool IsCandidate(FleetUav uav, int uavIndex)
        {
            var name = names[uavIndex];
            var isAllowed = requestedIds.Contains(name) ? uav.Id == name : !requestedIds.Contains(uav.Id);
            return isAllowed && mission.Suits(uav, uavIndex);
        }

        var available = fleet
            .Where(uav => isFree(uav) && uav is { Lost: false, ChargeJ: null or > 0 })
            .OrderByDescending(uav => uav.ChargeJ ?? double.MaxValue)
            .ThenBy(uav => uav.Id, StringComparer.Ordinal)
            .ToList();
        var fewestCandidatesFirst = Enumerable.Range(0, names.Length)
            .OrderBy(uavIndex => available.Count(uav => IsCandidate(uav, uavIndex)))
            .ToArray();

        var chosen = new FleetUav[names.Length];
        foreach (var uavIndex in fewestCandidatesFirst)
        {
            var found = available.FindIndex(uav => IsCandidate(uav, uavIndex));
            if (found < 0)
            {
                return null;
            }

            chosen[uavIndex] = available[found];
            available.RemoveAt(found);
        }

        return chosen;
    }
}
