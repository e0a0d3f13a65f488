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
    // Times and places that differ by less than these are the same.
    private const double SameTimeS = 1e-6;
    private const double SamePlaceM = 1e-5;

    // A deadline that is missed by more than this gets a warning, as does a flight that grows by more than this share.
    private const double NotableLatenessS = 1e-3;
    private const double NotableDelayShare = 0.02;

    private readonly LocalPlane _plane = new(mission.Origin!.Value);
    private readonly bool _hasDeadlines = mission.Nodes.Any(node => node.DeadlineS is not null);
    private readonly List<GeoWaypoint> _waypoints = [];

    // How far behind the plan the rounded holds have put the flight, from each time of the plan on. In order of time.
    private readonly List<(double TimeS, double BehindS)> _delays = [(0, 0)];

    // The distance along the route of the last waypoint.
    private double _positionM;

    /// <summary>Builds the path. Call it once.</summary>
    /// <param name="warn">Takes whatever the operator should know before flying the path.</param>
    public FlightPath Build(Action<string> warn)
    {
        _waypoints.Add(new GeoWaypoint(PlaceAt(0), mission.Takeoff.AltitudeM, SpeedMps: 0));
        var cutsM = CutPositionsM();
        foreach (var leg in result.Legs)
        {
            AddLeg(leg, cutsM);
        }

        AddWarnings(warn);
        var name = mission.Name.Length > 0 ? mission.Name : mission.Kind;
        var nodes = mission.Nodes.Select(node => new GroundPoint(node.Id, _plane.ToLatLon(map.SiteOf(node))));
        return new FlightPath(name, mission.Airframe.CanHover, _waypoints, [.. nodes])
        {
            FixedWing = mission.Airframe.CanHover ? null : new(() => FixedWingPlanner.Plan(mission, result)),
        };
    }

    /// <summary>Splits a leg at each of the sorted positions that lies inside it.</summary>
    private static List<Leg> SplitAt(Leg leg, List<double> cutsM)
    {
        var found = cutsM.BinarySearch(leg.FromM);
        var firstCut = found >= 0 ? found : ~found;
        var parts = new List<Leg>();
        var rest = leg;
        foreach (var cutM in cutsM.Skip(firstCut).TakeWhile(cutM => cutM < leg.ToM - SamePlaceM))
        {
            if (cutM > rest.FromM + SamePlaceM)
            {
                var cutS = leg.StartS + ((cutM - leg.FromM) / leg.SpeedMps);
                parts.Add(rest with { ToM = cutM, EndS = cutS });
                rest = rest with { FromM = cutM, StartS = cutS };
            }
        }

        parts.Add(rest);
        return parts;
    }

    /// <summary>
    /// The sorted positions at which a slow leg is split into moves and holds. Between two of them, it does not matter where
    /// the time is spent.
    /// </summary>
    private List<double> CutPositionsM()
    {
        // Computing overlaps the next upload, so a timed mission is cut at the edges of the ranges instead of between uploads.
        if (mission.Nodes.Any(node => node.IsTimed))
        {
            return [.. mission.Nodes.SelectMany(node => new[] { node.StartM, node.EndM }).Order()];
        }

        var plan = new FlightPlan(mission.Takeoff, result.Legs, result.Services, []);
        var uploadEdgesS = result.Services.SelectMany(service => new[] { service.StartS, service.EndS });
        return [.. uploadEdgesS.Select(timeS => plan.StateAt(timeS).PositionM).Order()];
    }

    private void AddLeg(Leg leg, List<double> cutsM)
    {
        if (leg.AltitudeM != _waypoints[^1].AltitudeM)
        {
            _waypoints.Add(new GeoWaypoint(_waypoints[^1].Place, leg.AltitudeM, SpeedMps: 0));
        }
        else if (leg.ToM == leg.FromM)
        {
            var holdS = FlightPath.WholeHoldS(leg.DurationS);
            Hold(holdS);
            AddDelay(leg.EndS, holdS - leg.DurationS);
        }
        else if (leg.SpeedMps >= FlightPath.MinSpeedMps || !mission.Airframe.CanHover)
        {
            MoveTo(leg.ToM, leg.SpeedMps);
        }
        else
        {
            foreach (var part in SplitAt(leg, cutsM))
            {
                AddAsMoveAndHold(part);
            }
        }
    }

    /// <summary>
    /// Flies a part that is too slow for an autopilot as a faster move with a hold. The hold is at the middle, as far as can be
    /// from the edge of a range.
    /// </summary>
    private void AddAsMoveAndHold(Leg part)
    {
        var lengthM = part.ToM - part.FromM;
        var holdS = FlightPath.WholeHoldS(part.DurationS - (lengthM / FlightPath.MinSpeedMps));

        // A faster move wins back the time that rounding the hold up has lost. That takes a change of speed for each hold, so
        // it is done only for deadlines.
        var speedMps = FlightPath.MinSpeedMps;
        if (_hasDeadlines)
        {
            var catchUpMps = part.DurationS > holdS ? lengthM / (part.DurationS - holdS) : double.PositiveInfinity;
            speedMps = Math.Max(FlightPath.MinSpeedMps, Math.Min(catchUpMps, mission.Airframe.MaxSpeedMps));
        }

        MoveTo(part.FromM + (lengthM / 2), speedMps);
        Hold(holdS);
        MoveTo(part.ToM, speedMps);
        AddDelay(part.EndS, holdS + (lengthM / speedMps) - part.DurationS);
    }

    /// <summary>Adds a waypoint at each bend of the route on the way to a position, and one at the position.</summary>
    private void MoveTo(double toM, double speedMps)
    {
        var altitudeM = _waypoints[^1].AltitudeM;
        foreach (var alongM in map.Route.VerticesM(_positionM, toM).Append(toM))
        {
            _waypoints.Add(new GeoWaypoint(PlaceAt(alongM), altitudeM, speedMps));
        }

        _positionM = toM;
    }

    private LatLon PlaceAt(double alongM) => _plane.ToLatLon(map.Route.At(alongM));

    private void Hold(double holdS) => _waypoints[^1] = _waypoints[^1] with { HoldS = _waypoints[^1].HoldS + holdS };

    private void AddDelay(double timeS, double delayS) => _delays.Add((timeS, _delays[^1].BehindS + delayS));

    /// <summary>How long after its node's deadline a service ends in the exported flight. Negative if it is in time.</summary>
    private double LatenessS(Service service)
    {
        var node = mission.Nodes[service.NodeIndex];
        if (node.DeadlineS is not { } deadlineS)
        {
            return double.NegativeInfinity;
        }

        // Only the delays from before the planned finish count. The search finds no equal entry, so it gives the next one.
        var finishS = service.EndS + (node.ComputeS ?? 0);
        var firstLater = ~_delays.BinarySearch((finishS - SameTimeS, double.PositiveInfinity));
        var behindS = _delays[Math.Max(firstLater - 1, 0)].BehindS;
        return finishS + behindS - deadlineS;
    }

    private void AddWarnings(Action<string> warn)
    {
        var late = result.Services.Where(service => LatenessS(service) > NotableLatenessS).ToList();
        if (late.Count > 0)
        {
            warn($"holds last whole seconds, so the exported flight misses {Wording.Count(late.Count, "deadline")}: "
                + $"first that of node {late[0].Node}, by {LatenessS(late[0]):0.###} s.");
        }

        var totalDelayS = _delays[^1].BehindS;
        if (totalDelayS > NotableDelayShare * result.DurationS)
        {
            warn($"holds last whole seconds, so the exported flight takes {totalDelayS:#,0.#} s longer "
                + "than the plan, and more energy.");
        }

        if (result.Battery?.EmptyAt is { } empty)
        {
            warn($"the battery runs out {empty.PositionM:N0} m into the exported flight.");
        }
    }
}
