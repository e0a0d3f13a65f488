using System.Runtime.CompilerServices;
using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Paths;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Real;

/// <summary>
/// The path that a corridor's UAV really flies, and how it maps to the route. Plans give places as distances along the route.
/// A rounded bend is shorter than the part of the route that it stands for, and maps to that part evenly.
/// </summary>
internal sealed class CorridorTrack
{
    public const double DefaultToleranceM = 10;

    // A turn is wide enough once the top speed takes only this share of the acceleration in it.
    private const double WideTurnShare = 0.7;

    private static readonly ConditionalWeakTable<CorridorMission, CorridorTrack> Tracks = [];

    private readonly RouteMapping _mapping;

    private CorridorTrack(CorridorMission mission)
    {
        var model = new FlightModel(mission.Airframe, mission.Conditions);
        var map = mission.Map ?? new RouteMap([default, new Point(mission.LengthM, 0)], [0, mission.LengthM], false, []);
        var nodes = mission.Nodes;
        _mapping = Round(mission, map, model, pinned: []);
        if (mission.Conditions.IsReal && mission.Altitude is null)
        {
            // A range that rounding has cost much of its length gets the route back, and the bends are rounded again.
            var ranges = new RangeOnTrack(map, _mapping);
            var lost = nodes.Where(ranges.IsMostlyLost).Select(node => (node.StartM, node.EndM)).ToList();
            if (lost.Count > 0)
            {
                _mapping = Round(mission, map, model, lost);
                ranges = new RangeOnTrack(map, _mapping);
            }

            nodes = [.. nodes.Select(ranges.Narrowed)];
        }
        else if (mission.Conditions.IsReal)
        {
            // A node that is barely in reach gets the route back. It then needs no margin where it is heard best.
            var ranges = new RangeOnTrack(map, _mapping);
            var lost = nodes.Where(node => ranges.WithLinkMargin(node, mission) is null).Select(node => node.Site!.PositionM);
            _mapping = Round(mission, map, model, [.. lost.Select(positionM => (positionM, positionM))]);
            ranges = new RangeOnTrack(map, _mapping);
            nodes = [.. nodes.Select(node => ranges.WithLinkMargin(node, mission) ?? node)];
        }

        Path = new FlyablePath(model, _mapping.Shape, pathM => Describe(mission, pathM));
        PaperMission = mission with { Nodes = nodes, Airframe = GroundSpeedAirframe.For(Path) };
    }

    public FlyablePath Path { get; }

    public FlightModel Model => Path.Model;

    /// <summary>
    /// The mission as the papers' planners should see it: each range narrowed to where the real path is within it, and an
    /// airframe whose speeds and power are those over the ground.
    /// </summary>
    public CorridorMission PaperMission { get; }

    /// <summary>The track of a mission. It is worked out once for each instance of the mission.</summary>
    /// <exception cref="InfeasibleException">The wind, a bend or a slope is too much for the airframe.</exception>
    public static CorridorTrack Of(CorridorMission mission) => Tracks.GetValue(mission, key => new CorridorTrack(key));

    public double ToPathM(double routeM) => _mapping.ToPathM(routeM);

    public double ToRouteM(double pathM) => _mapping.ToRouteM(pathM);

    /// <summary>A run as a leg, in distances along the route.</summary>
    public Leg LegOf(SpeedRun run, double fromM, double startS, double altitudeM)
    {
        var toM = run.ToM == run.FromM ? fromM : Math.Max(fromM, ToRouteM(run.ToM));
        var routePerPathM = _mapping.RoutePerPathM((run.FromM + run.ToM) / 2);
        return new Leg(fromM, toM, startS, startS + run.DurationS, altitudeM)
        {
            AccelerationMps2 = routePerPathM * (run.EndMps - run.StartMps) / run.DurationS,
        };
    }

    /// <summary>A level leg as runs, one for each piece of the path that it crosses.</summary>
    public List<SpeedRun> RunsOf(Leg leg)
    {
        var fromM = ToPathM(leg.FromM);
        var toM = ToPathM(leg.ToM);
        if (toM <= fromM)
        {
            return [SpeedRun.Hold(Path.PieceAt(fromM), fromM, leg.DurationS)];
        }

        var runs = new List<SpeedRun>();
        var startS = leg.StartS;
        foreach (var piece in Path.Between(fromM, toM))
        {
            var runFromM = Math.Max(fromM, piece.FromM);
            var runToM = Math.Min(toM, piece.ToM);
            var endS = runToM == toM ? leg.EndS : Math.Max(startS, leg.ArrivalS(ToRouteM(runToM)));
            var scale = 1 / _mapping.RoutePerPathM((runFromM + runToM) / 2);
            var startMps = scale * leg.SpeedAt(startS);
            runs.Add(new SpeedRun(piece, runFromM, runToM, startMps, scale * leg.SpeedAt(endS), endS - startS));
            startS = endS;
        }

        return runs;
    }

    /// <summary>The true ground speed at a time within a leg.</summary>
    public double GroundSpeedMps(Leg leg, double timeS)
    {
        // The place is taken from within the leg, so that rounding cannot put it on a neighbouring piece.
        var insideM = double.Lerp(leg.PositionAt(timeS), (leg.FromM + leg.ToM) / 2, 1e-3);
        return leg.SpeedAt(timeS) / _mapping.RoutePerPathM(ToPathM(insideM));
    }

    private static RouteMapping Round(CorridorMission mission, RouteMap map, FlightModel model, List<(double, double)> pinned)
    {
        // A UAV that can turn at once keeps to the route, as it does in the papers.
        var needsRoomToTurn = mission.Conditions.IsReal && double.IsFinite(model.TurnAccelerationMps2);
        var topMps = model.TopGroundSpeedMps;
        var rounding = new BendRounding(map.Points, map.AlongM)
        {
            ToleranceM = needsRoomToTurn ? mission.RouteToleranceM ?? DefaultToleranceM : 0,
            MaxRadiusM = topMps * topMps / (WideTurnShare * model.TurnAccelerationMps2),
            StopsAtCorners = needsRoomToTurn,
            Pinned = pinned,
        };
        return new RouteMapping(rounding.Round());
    }

    private string Describe(CorridorMission mission, double pathM)
    {
        var along = $"at {ToRouteM(pathM):N0} m along the route";
        if (mission.Origin is not { } origin)
        {
            return along;
        }

        var place = new LocalPlane(origin).ToLatLon(_mapping.PlaceAt(ToRouteM(pathM)));
        return $"{along} ({place.Lat:0.00000}, {place.Lon:0.00000})";
    }
}
