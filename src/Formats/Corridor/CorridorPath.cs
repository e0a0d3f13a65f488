using Fleet.Formats.Exports;
using Fleet.Formats.Input;
using Fleet.Planning.Corridor;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Corridor;

/// <summary>
/// Lays a plan's legs along the route's bends, as waypoints that an autopilot can fly. It never gives a node less time in
/// range than the plan does, so every node that the plan serves is served.
/// </summary>
internal sealed class CorridorPath(CorridorMission mission, CorridorResult result, CorridorMap map)
{
    private const double SameTimeS = 1e-6, SamePlaceM = 1e-5;
    private const double NotableDelayShare = 0.02;

    private readonly LocalPlane _plane = new(mission.Origin!.Value);
    private readonly bool _hasDeadlines = mission.Nodes.Any(node => node.DeadlineS is not null);
    private readonly List<GeoWaypoint> _waypoints = [];

    // How far behind the plan the holds have put the flight, by each time of the plan.
    private readonly List<(double TimeS, double BehindS)> _delays = [(0, 0)];
    private double _atM;

    public FlightPath Build(Action<string> warn)
    {
        _waypoints.Add(new GeoWaypoint(_plane.ToLatLon(map.Route.At(0)), mission.Takeoff.AltitudeM, 0));
        var cutsM = CutsM();
        foreach (var leg in result.Legs)
        {
            if (leg.AltitudeM != _waypoints[^1].AltitudeM)
            {
                _waypoints.Add(new GeoWaypoint(_waypoints[^1].Place, leg.AltitudeM, 0));
            }
            else if (leg.ToM == leg.FromM)
            {
                Hold(FlightPath.WholeHoldS(leg.DurationS));
                FallBehind(leg.EndS, FlightPath.WholeHoldS(leg.DurationS) - leg.DurationS);
            }
            else if (leg.SpeedMps >= FlightPath.SlowestMps || !mission.Airframe.CanHover)
            {
                MoveTo(leg.ToM, leg.SpeedMps);
            }
            else
            {
                Parts(leg, cutsM).ForEach(Creep);
            }
        }

        Warn(warn);
        return new FlightPath(
            mission.Name.Length > 0 ? mission.Name : mission.Kind,
            mission.Airframe.CanHover,
            _waypoints,
            [.. mission.Nodes.Select(node => new GroundPoint(node.Id, _plane.ToLatLon(map.SiteOf(node))))]);
    }

    // Where a slow leg may be cut into moves and holds. Between two cuts, it does not matter where the time is spent.
    // Computing overlaps the next upload, so a timed mission is cut at the edges of the ranges instead of between uploads.
    private List<double> CutsM()
    {
        var plan = new FlightPlan(mission.Takeoff, result.Legs, result.Services, []);
        var cutsM = mission.Nodes.Any(node => node.IsTimed)
            ? mission.Nodes.SelectMany(node => new[] { node.StartM, node.EndM })
            : result.Services.SelectMany(service => new[] { service.StartS, service.EndS })
                .Select(timeS => plan.StateAt(timeS).PositionM);
        return [.. cutsM.Order()];
    }

    private static List<Leg> Parts(Leg leg, List<double> cutsM)
    {
        var (parts, rest) = (new List<Leg>(), leg);
        var found = cutsM.BinarySearch(leg.FromM);
        foreach (var cutM in cutsM.Skip(found >= 0 ? found : ~found).TakeWhile(cutM => cutM < leg.ToM - SamePlaceM))
        {
            if (cutM > rest.FromM + SamePlaceM)
            {
                var cutS = leg.StartS + ((cutM - leg.FromM) / leg.SpeedMps);
                parts.Add(rest with { ToM = cutM, EndS = cutS });
                rest = rest with { FromM = cutM, StartS = cutS };
            }
        }

        return [.. parts, rest];
    }

    // The hold is at the middle, as far as can be from the edge of a range. Where time counts, a faster move wins back
    // what rounding the hold up has lost. That takes a change of speed for each hold, so it is not done otherwise.
    private void Creep(Leg part)
    {
        var lengthM = part.ToM - part.FromM;
        var holdS = FlightPath.WholeHoldS(part.DurationS - (lengthM / FlightPath.SlowestMps));
        var catchUpMps = part.DurationS > holdS ? lengthM / (part.DurationS - holdS) : double.PositiveInfinity;
        var speedMps = Math.Max(FlightPath.SlowestMps, _hasDeadlines ? Math.Min(catchUpMps, mission.Airframe.MaxSpeedMps) : 0);
        MoveTo(part.FromM + (lengthM / 2), speedMps);
        Hold(holdS);
        MoveTo(part.ToM, speedMps);
        FallBehind(part.EndS, holdS + (lengthM / speedMps) - part.DurationS);
    }

    private void MoveTo(double toM, double speedMps)
    {
        var altitudeM = _waypoints[^1].AltitudeM;
        _waypoints.AddRange(map.Route.VerticesM(_atM, toM).Append(toM)
            .Select(alongM => new GeoWaypoint(_plane.ToLatLon(map.Route.At(alongM)), altitudeM, speedMps)));
        _atM = toM;
    }

    private void Hold(double holdS) => _waypoints[^1] = _waypoints[^1] with { HoldS = _waypoints[^1].HoldS + holdS };

    private void FallBehind(double timeS, double byS) => _delays.Add((timeS, _delays[^1].BehindS + byS));

    private double FinishS(Service service) => service.EndS + (mission.Nodes[service.NodeIndex].ComputeS ?? 0);

    private double LateS(Service service)
    {
        var after = ~_delays.BinarySearch((FinishS(service) - SameTimeS, double.PositiveInfinity));
        return FinishS(service) + _delays[Math.Max(after - 1, 0)].BehindS
            - (mission.Nodes[service.NodeIndex].DeadlineS ?? double.PositiveInfinity);
    }

    private void Warn(Action<string> warn)
    {
        if (result.Services.Where(service => LateS(service) > 1e-3).ToList() is [var first, ..] late)
        {
            warn($"holds last whole seconds, so the exported flight misses {Wording.Count(late.Count, "deadline")}: "
                + $"first that of node {first.Node}, by {LateS(first):0.###} s.");
        }

        if (_delays[^1].BehindS > NotableDelayShare * result.DurationS)
        {
            warn($"holds last whole seconds, so the exported flight takes {_delays[^1].BehindS:#,0.#} s longer "
                + "than the plan, and more energy.");
        }

        if (result.Battery?.EmptyAt is { } empty)
        {
            warn($"the battery runs out {empty.PositionM:N0} m into the exported flight.");
        }
    }
}
