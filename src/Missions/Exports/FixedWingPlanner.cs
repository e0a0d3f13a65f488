using Fleet.Formats.Corridor;
using Fleet.Formats.Geography;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Real;
using Fleet.Planning.Flight;
using Fleet.Planning.Flight.FixedWings;
using Fleet.Planning.Flight.Sorties;
using Fleet.Planning.Geometry;

// Problem: items with which a fixed wing's autopilot serves the nodes of a corridor plan, from take-off to landing.
// Idea: start from the plan's airspeeds, brought within the autopilot's limits. Fly the items in a model, as several planes
//       that each err in their own way. Slow down in the range of each node that one of them leaves short, and where the
//       slowest airspeed is not enough, add laps of a loiter. Repeat until no node is short.
// Cost: a few modelled flights in each of at most MaxRounds rounds.


namespace Fleet.Missions.Exports;

/// <summary>Turns a corridor plan into a fixed wing's mission.</summary>
internal sealed class FixedWingPlanner
{
    private const int MaxRounds = 30;

    // ArduPlane keeps the laps of a loiter in one byte.
    private const int MaxLaps = 255;

    // The plane leaves the route this many radii before a loiter, and rejoins it this many after.
    private const double RadiiBefore = 1;
    private const double RadiiAfter = 2;

    // ArduPlane keeps an acceptance radius in one byte, and takes 0 for its own default.
    private const double MinAcceptanceM = 1;
    private const double MaxAcceptanceM = 255;

    private const double AltitudeToleranceM = 1;

    private readonly CorridorMission _mission;
    private readonly FixedWingLimits _limits;
    private readonly FixedWingHabits[] _planes;
    private readonly FixedWingAirfield _airfield;
    private readonly FixedWingRoute _route;
    private readonly FixedWingNode[] _nodes;
    private readonly List<FixedWingItem> _wayHome;
    private readonly Dictionary<FixedWingNode, FixedWingItem> _loiters = [];

    private FixedWingPlanner(CorridorMission mission, CorridorResult result, Sortie sortie)
    {
        var map = CorridorMap.Of(mission);
        var plan = new FlightPlan(mission.Takeoff, result.Legs, result.Services, []);
        _mission = mission;
        _limits = new FixedWingLimits(new FlightModel(mission.Airframe, mission.Conditions));
        var elevationM = mission.Conditions.Terrain?.ElevationM(map.Route.At(0)) ?? 0;
        _planes = Array.ConvertAll(_limits.AllHabits, habits => habits.AtElevation(elevationM));
        _airfield = new FixedWingAirfield(_limits, map.Route.At(0));
        _route = new FixedWingRoute(map.Route, plan, sortie, _limits);
        _wayHome = WayHome(sortie);
        var missed = result.Missed.Select(node => node.Node).ToHashSet();
        var firstServices = result.Services.DistinctBy(service => service.NodeIndex);
        _nodes = [.. firstServices.Where(service => !missed.Contains(service.Node)).Select(NodeOf)];

        FixedWingNode NodeOf(Service service)
        {
            var middleS = (service.StartS + service.EndS) / 2;
            var node = mission.Nodes[service.NodeIndex];
            return new FixedWingNode(mission, map, node, plan.StateAt(middleS), sortie.At(middleS).AltitudeM);
        }
    }

    /// <param name="mission">A mission on the Earth, with an airframe that cannot hover.</param>
    /// <exception cref="Planning.Missions.InfeasibleException">The autopilot's airspeeds cannot beat the wind.</exception>
    public static FixedWingFlight Plan(CorridorMission mission, CorridorResult result) =>
        new FixedWingPlanner(mission, result, CorridorSortie.Of(mission, result)).Plan();

    private FixedWingFlight Plan()
    {
        var items = Items();
        var lackingS = LackingS(items);
        for (var round = 0; round < MaxRounds && TryMending(lackingS); round++)
        {
            items = Items();
            lackingS = LackingS(items);
        }

        var track = FixedWingModel.Fly(items, _limits, _planes[0]);
        var uploads = FixedWingUploads.On(track, _nodes).Zip(lackingS, (upload, worstS) => upload with { LackingS = worstS });
        return new FixedWingFlight(_mission, _limits, items, track, [.. _nodes.Zip(uploads)]);
    }

    // The most upload that any of the modelled planes leaves undone at each node.
    private double[] LackingS(List<FixedWingItem> items)
    {
        var uploads = Array.ConvertAll(_planes, plane => FixedWingUploads.On(FixedWingModel.Fly(items, _limits, plane), _nodes));
        return [.. _nodes.Select((_, node) => uploads.Max(flight => flight[node].LackingS))];
    }

    // Returns false if nothing was changed, because no node is short or nothing more can be done.
    private bool TryMending(double[] lackingS)
    {
        var changed = false;
        var loiteredToM = double.NegativeInfinity;
        foreach (var (node, nodeLackingS) in _nodes.Zip(lackingS).Where(pair => pair.Second > 0))
        {
            var topMps = _route.TopAirspeedMps(node.FromM, node.ToM);
            if (topMps > _limits.MinAirspeedMps && !_loiters.ContainsKey(node))
            {
                var crossingS = (node.ToM - node.FromM) / topMps;
                _route.SlowDown(node.FromM, node.ToM, topMps * crossingS / (crossingS + nodeLackingS));
                changed = true;
            }
            else if ((node.MiddleM > loiteredToM || _loiters.ContainsKey(node)) && TryLoitering(node, nodeLackingS))
            {
                // A loiter may serve the node's neighbours too, so they wait for the next round.
                loiteredToM = node.ToM;
                changed = true;
            }
        }

        return changed;
    }

    private bool TryLoitering(FixedWingNode node, double lackingS)
    {
        var lapsSoFar = _loiters.GetValueOrDefault(node)?.Laps;
        if (lapsSoFar == MaxLaps || node.Loiter(_limits, _airfield, out var lapS) is not { } loiter)
        {
            return false;
        }

        // Joining the circle and leaving it take time too, so a new loiter starts with fewer laps than it seems to need.
        var laps = lapsSoFar is null ? Math.Floor(lackingS / lapS) : lapsSoFar.Value + Math.Ceiling(lackingS / lapS);
        _loiters[node] = loiter with { Laps = (int)Math.Clamp(laps, 1, MaxLaps) };
        return true;
    }

    private List<FixedWingItem> Items()
    {
        var spans = _loiters.Values.Select(SpanOf).ToList();
        var waypoints = _route.Waypoints(spans.SelectMany(span => new[] { span.FromM, span.ToM }));
        var start = waypoints[0];
        var work = waypoints.Skip(1)
            .Where(waypoint => !spans.Exists(span => FixedWingRoute.IsWellInside(waypoint.AlongM!.Value, span.FromM, span.ToM)))
            .Concat(_loiters.Values)
            .OrderBy(item => item.AlongM)
            .ToList();
        var departure = _airfield.Departure(Bearings.Unit(waypoints[1].Place - start.Place), start.AltitudeM, start.AirspeedMps);
        List<FixedWingItem> items = [.. departure, .. work, .. _airfield.Arrival(_wayHome)];
        for (var index = items.Count - 2; index > 0; index--)
        {
            if (items[index].Action == FixedWingAction.Waypoint)
            {
                items[index] = Flyable(items[index - 1], items[index], items[index + 1]);
            }
        }

        return items;
    }

    // The stretch of the route that a loiter takes the place of.
    private static (double FromM, double ToM) SpanOf(FixedWingItem loiter) =>
        (loiter.AlongM!.Value - (RadiiBefore * loiter.RadiusM), loiter.AlongM.Value + (RadiiAfter * loiter.RadiusM));

    // A waypoint that is high enough for the climb to the next, and at which the turn begins in time.
    private FixedWingItem Flyable(FixedWingItem before, FixedWingItem waypoint, FixedWingItem next)
    {
        var climbM = waypoint.Place.DistanceTo(next.Place) * _limits.ClimbSlope(next.AirspeedMps);
        var lowestM = next.Action == FixedWingAction.Waypoint ? next.AltitudeM - climbM : double.NegativeInfinity;

        // A plane that is to turn right round flies on to the waypoint first.
        var turn = Math.Abs(Arc.TurnBetween(waypoint.Place - before.Place, next.Place - waypoint.Place));
        var rightAngles = Math.Min(turn, Math.PI - turn) / (Math.PI / 2);
        var leadM = rightAngles * FixedWingHabits.Usual.LookAheadS * waypoint.AirspeedMps;
        return waypoint with
        {
            AltitudeM = Math.Max(waypoint.AltitudeM, lowestM),
            RadiusM = Math.Clamp(Math.Round(leadM), MinAcceptanceM, MaxAcceptanceM),
        };
    }

    // The end of the work, and the places on the sortie's straight way back at which its slope changes.
    private List<FixedWingItem> WayHome(Sortie sortie)
    {
        var end = sortie.Segments.Last(segment => segment.Phase <= SortiePhase.Work).To;
        var moves = sortie.Segments.Where(segment => segment is { Phase: SortiePhase.Return, LengthM: > 0 }).ToList();
        var line = moves[(moves.FindLastIndex(segment => segment.CurvaturePerM != 0) + 1)..];
        if (line.Count == 0)
        {
            return [WaypointAt(end)];
        }

        SortiePoint[] points = [line[0].From, .. line.Select(segment => segment.To)];
        var profile = Array.ConvertAll(points, point => new Point(point.DistanceM, point.AltitudeM));
        var corners = Polyline.Corners(profile, AltitudeToleranceM).Select(index => points[index]);

        // The sortie's altitudes hold on its own line, which begins after its turn. Over flat ground any line will do.
        var joinsLine = _mission.Conditions.Terrain is not null && points[0].Place != end.Place;
        return [.. corners.Skip(joinsLine ? 0 : 1).Prepend(end).Select(WaypointAt)];

        FixedWingItem WaypointAt(SortiePoint point) =>
            new(FixedWingAction.Waypoint, point.Place, point.AltitudeM, _limits.CruiseMps);
    }
}
