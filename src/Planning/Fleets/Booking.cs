using Fleet.Planning.Airspace;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Fleets;

/// <summary>A crew for a mission, or what the mission is waiting for.</summary>
/// <param name="HoldsQueue">
/// Whether the wait ends by itself when other missions do. Later missions then wait behind it, so that small ones cannot
/// starve a large one. A wait that needs an operator holds nobody up.
/// </param>
internal sealed record Booking(UavAssignment? Crew, string WaitingFor = "", bool HoldsQueue = false)
{
    /// <param name="flying">The levels of the fleet's missions that have their UAVs.</param>
    /// <param name="ceilingM">No mission is lifted above this.</param>
    public static Booking For(Mission mission, IReadOnlyList<FleetUav> fleet, IEnumerable<FlightLevels> flying, double ceilingM)
    {
        if (Choose(mission, fleet, uav => uav.MissionId is null) is not { } uavs)
        {
            return Choose(mission, fleet, _ => true) is null
                ? new Booking(
                    null, $"{mission.UavNames.Length} UAVs that suit it, charged and not lost, of the fleet's {fleet.Count}")
                : new Booking(null, "UAVs that are flying other missions", HoldsQueue: true);
        }

        var levels = mission.FlownBy(new UavAssignment(uavs)).Levels;
        var crew = new UavAssignment(uavs, levels?.LiftToClearM(flying) ?? 0);
        return crew.LiftM > 0 && levels!.AltitudesM.Max() + crew.LiftM > ceilingM
            ? new Booking(null, $"free airspace below the fleet's ceiling of {ceilingM} m", HoldsQueue: true)
            : new Booking(crew with { Levels = mission.FlownBy(crew).Levels });
    }

    // A place named for one of the fleet's UAVs gets that one. The others get the fullest that suit, choosiest place first.
    private static FleetUav[]? Choose(Mission mission, IReadOnlyList<FleetUav> fleet, Func<FleetUav, bool> isFree)
    {
        var names = mission.UavNames;
        var named = fleet.Select(uav => uav.Id).Intersect(names).ToHashSet();
        var ready = fleet.Where(uav => isFree(uav) && uav is { Lost: false, ChargeJ: null or > 0 })
            .OrderByDescending(uav => uav.ChargeJ ?? double.MaxValue).ThenBy(uav => uav.Id, StringComparer.Ordinal).ToList();
        var chosen = new FleetUav[names.Length];
        foreach (var place in Enumerable.Range(0, names.Length).OrderBy(place => ready.Count(uav => Fits(uav, place))))
        {
            var found = ready.FindIndex(uav => Fits(uav, place));
            if (found < 0)
            {
                return null;
            }

            chosen[place] = ready[found];
            ready.RemoveAt(found);
        }

        return chosen;

        bool Fits(FleetUav uav, int place) =>
            (named.Contains(names[place]) ? uav.Id == names[place] : !named.Contains(uav.Id)) && mission.Suits(uav, place);
    }
}
