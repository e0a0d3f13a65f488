using Fleet.Planning.Flight.Sorties;

namespace Fleet.Planning.Flight.Autopilots;

/// <summary>Turns the parts of a sortie that are straight flights, climbs and holds into a multirotor's waypoints.</summary>
internal static class SortieWaypoints
{
    // Two moves whose unit vectors differ by less than this are one leg.
    private const double SameDirection = 1e-4;

    // The aircraft is at a stop while it is this near, and it must be there for this much longer than the stop needs.
    private const double StopRadiusM = 1;
    private const double StopMarginS = 0.5;

    private const int MaxRounds = 4;

    /// <summary>The mission that flies a tour of stops, and stays at each for as long as the sortie does.</summary>
    public static AutopilotMission OfTour(Sortie sortie, FlightModel model)
    {
        var work = sortie.Segments.Where(segment => segment.Phase is SortiePhase.Work or SortiePhase.Return).ToList();
        var needs = Along(sortie.At(0), work);
        var waypoints = needs.ConvertAll(waypoint => waypoint with { HoldS = Math.Ceiling(waypoint.HoldS) });
        AutopilotMission.SetSpeedsAhead(waypoints);
        for (var round = 0; round < MaxRounds; round++)
        {
            foreach (var autopilot in AutopilotModel.For(model.Conditions.Autopilot))
            {
                LengthenShortHolds(waypoints, needs, autopilot.Fly(waypoints));
            }
        }

        return new AutopilotMission(waypoints, waypoints.Count) { HoldExtrasJ = ExtrasJ(work, needs, model) };
    }

    /// <summary>
    /// A waypoint at the start, and one at the end of each straight leg, with that leg's top speed. Holds are not rounded.
    /// </summary>
    public static List<MissionWaypoint> Along(SortiePoint start, IEnumerable<SortieSegment> segments)
    {
        List<MissionWaypoint> waypoints = [new(PositionOf(start), AutopilotMission.MinSpeedMps)];
        var direction = default(SpaceVector);
        foreach (var segment in segments)
        {
            var last = waypoints[^1];
            if (IsHold(segment))
            {
                waypoints[^1] = last with { HoldS = last.HoldS + segment.DurationS };
                direction = default;
                continue;
            }

            var position = segment.LengthM > 0 ? PositionOf(segment.To) : last.Position with { Up = segment.To.AltitudeM };
            var topMps = Math.Max(AutopilotMission.MinSpeedMps, Math.Round(Math.Max(segment.StartMps, segment.EndMps), 2));
            var onward = (position - last.Position).Unit;
            if ((onward - direction).Length < SameDirection)
            {
                waypoints[^1] = new MissionWaypoint(position, Math.Max(last.SpeedMps, topMps));
            }
            else
            {
                waypoints.Add(new MissionWaypoint(position, segment.LengthM > 0 ? topMps : last.SpeedMps));
                direction = onward;
            }
        }

        return waypoints;
    }

    private static SpaceVector PositionOf(SortiePoint point) => new(point.Place, point.AltitudeM);

    private static bool IsHold(SortieSegment segment) => segment.LengthM == 0 && segment.From.AltitudeM == segment.To.AltitudeM;

    private static void LengthenShortHolds(List<MissionWaypoint> waypoints, List<MissionWaypoint> needs, ModelFlight flight)
    {
        var staysS = new double[waypoints.Count];
        foreach (var (from, to) in flight.Fixes.Zip(flight.Fixes.Skip(1)))
        {
            // The aircraft is still near a stop when it begins to fly to the next waypoint.
            for (var stop = Math.Max(0, to.Target - 1); stop <= to.Target; stop++)
            {
                var position = waypoints[stop].Position;
                var isThere = Math.Max((from.Position - position).Length, (to.Position - position).Length) <= StopRadiusM;
                staysS[stop] += isThere ? to.TimeS - from.TimeS : 0;
            }
        }

        for (var stop = 0; stop < waypoints.Count; stop++)
        {
            var shortS = needs[stop].HoldS + StopMarginS - staysS[stop];
            if (needs[stop].HoldS > 0 && shortS > 0)
            {
                waypoints[stop] = waypoints[stop] with { HoldS = waypoints[stop].HoldS + Math.Ceiling(shortS) };
            }
        }
    }

    private static Dictionary<int, double> ExtrasJ(List<SortieSegment> work, List<MissionWaypoint> needs, FlightModel model)
    {
        // Both lists are in the order flown, and holds that follow each other belong to one waypoint.
        var extrasJ = new Dictionary<int, double>();
        var stop = -1;
        foreach (var (index, hold) in work.Index().Where(entry => IsHold(entry.Item)))
        {
            if (index == 0 || !IsHold(work[index - 1]))
            {
                stop = needs.FindIndex(stop + 1, waypoint => waypoint.HoldS > 0);
            }

            var extraJ = hold.To.EnergyJ - hold.From.EnergyJ - (model.PowerW(default) * hold.DurationS);
            extrasJ[stop] = extrasJ.GetValueOrDefault(stop) + extraJ;
        }

        return extrasJ;
    }
}
