using Fleet.Formats.Corridor;
using Fleet.Formats.Geography;
using Fleet.Formats.Routes;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Real;
using Fleet.Planning.Elevation;
using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Autopilots;
using Fleet.Planning.Geometry;

// The line along which a multirotor is sent through a corridor. Both autopilots slow down at every waypoint of a winding
// route, so the route is straightened within its tolerance (Douglas and Peucker 1973), except where that would cost a node
// much of its range. The ground is then followed along the straightened line, which is the one that is flown.


namespace Fleet.Missions.Exports;

/// <summary>A corridor plan's guide line, and what its nodes need along it.</summary>
internal sealed class CorridorGuide
{
    // The autopilots cut a corner by up to this much, which comes out of the route's tolerance.
    private const double CornerCutM = 2;
    private const double StraightM = 0.02;

    // A node counts as in range only this far inside it, except that it always has this much to either side of its middle.
    private const double RangeMarginM = 1.5;
    private const double MinHalfStretchM = 2;

    // The line keeps to the route at a node that would otherwise be left with less than this share of its stretch.
    private const double KeptShare = 0.7;

    // Corners nearer to each other than this are one.
    private const double SameCornerM = 0.1;

    private readonly Route _route;
    private readonly double _routeLengthM;
    private readonly List<LevelPart> _levels;
    private readonly List<Corner> _corners;

    public CorridorGuide(CorridorMission mission, CorridorResult result, FlightModel model)
    {
        var map = CorridorMap.Of(mission);
        _route = map.Route;
        _routeLengthM = mission.LengthM;
        _levels = LevelPart.AllOf(mission, result);

        var missed = result.Missed.Select(node => node.Node).ToHashSet();
        var reaches = result.Services.Where(service => !missed.Contains(service.Node)).DistinctBy(service => service.NodeIndex)
            .Select(service => ReachOf(service, LevelAt((service.StartS + service.EndS) / 2)))
            .ToList();
        Narrow = [.. reaches.Where(reach => reach.IsNarrow)];

        var toleranceM = Math.Max(StraightM, (mission.RouteToleranceM ?? CorridorTrack.DefaultToleranceM) - CornerCutM);
        List<NodeReach> kept = [];
        var free = reaches.FindAll(reach => !reach.IsNarrow);
        int keptCount;
        do
        {
            // Keeping to the route at one node moves the line at its neighbours, so they are all looked at again.
            keptCount = kept.Count;
            _corners = Straightened(toleranceM, kept);
            Line = LineThrough(_corners, model);
            var isCutOff = free.ToLookup(reach => StretchOf(reach).LengthM < KeptShare * reach.Stretch.LengthM);
            kept.AddRange(isCutOff[true]);
            free = [.. isCutOff[false]];
        }
        while (kept.Count > keptCount);

        if (model.Terrain is { } terrain)
        {
            _corners = OverGround(_corners, terrain, model.ClimbRateMps / model.Airframe.CruiseSpeedMps);
        }

        Line = LineThrough(_corners, model);
        Needs = reaches.ConvertAll(NeedOf);

        NodeReach ReachOf(Service service, int level) =>
            NodeReach.Of(mission.Nodes[service.NodeIndex], mission, map, level, _levels[level]);
    }

    public GuideLine Line { get; }

    /// <summary>Of each node that the plan serves, in the order of their first uploads.</summary>
    public List<UploadNeed> Needs { get; }

    /// <summary>The nodes whose whole upload is a hold at a corner of the line.</summary>
    public List<NodeReach> Narrow { get; }

    /// <summary>The distance along the line that goes with a state of the plan.</summary>
    public double AlongM(FlightState state) => AlongM(LevelAt(state.TimeS), state.PositionM);

    private static GuideLine LineThrough(List<Corner> corners, FlightModel model) =>
        new(corners.Select(corner => new GuideCorner(new SpaceVector(corner.Place, corner.AltitudeM), corner.HoldS)), model);

    /// <summary>Adds the corners of a profile of the ground, and lifts every corner by it.</summary>
    private static List<Corner> OverGround(List<Corner> corners, Terrain terrain, double preferredSlope)
    {
        var levelM = new double[corners.Count];
        for (var index = 1; index < corners.Count; index++)
        {
            levelM[index] = levelM[index - 1] + corners[index].Place.DistanceTo(corners[index - 1].Place);
        }

        var profile = terrain.ProfileAlong(atM => CornerAt(atM).Place, levelM[^1], preferredSlope);
        var added = profile.DistancesM.Where(IsNewCorner).Select(atM => (AtM: atM, Corner: CornerAt(atM)));
        return
        [
            .. levelM.Zip(corners, (atM, corner) => (AtM: atM, Corner: corner)).Concat(added).OrderBy(entry => entry.AtM)
                .Select(entry => entry.Corner with { AltitudeM = Math.Round(entry.Corner.AltitudeM + RiseM(entry.AtM), 2) }),
        ];

        bool IsNewCorner(double atM)
        {
            var (before, after, _) = Between(levelM, atM);
            return Math.Min(atM - levelM[before], levelM[after] - atM) > SameCornerM;
        }

        Corner CornerAt(double atM)
        {
            var (before, after, share) = Between(levelM, atM);
            var (start, end) = (corners[before], corners[after]);
            var place = start.Place + ((end.Place - start.Place) * share);
            return start with { RouteM = double.Lerp(start.RouteM, end.RouteM, share), Place = place, HoldS = 0 };
        }

        double RiseM(double atM)
        {
            var (before, after, share) = Between(profile.DistancesM, atM);
            return double.Lerp(profile.ElevationsM[before], profile.ElevationsM[after], share) - profile.ElevationsM[0];
        }
    }

    /// <summary>The neighbours in a rising list that a value lies between, and how far it is from one to the other.</summary>
    private static (int Before, int After, double Share) Between(double[] values, double value)
    {
        var found = Array.BinarySearch(values, value);
        var after = Math.Min(found < 0 ? ~found : found, values.Length - 1);
        var before = Math.Max(0, after - 1);
        var spanM = values[after] - values[before];
        return (before, after, spanM > 0 ? Math.Clamp((value - values[before]) / spanM, 0, 1) : 0);
    }

    private int LevelAt(double timeS) => Math.Max(0, _levels.FindLastIndex(level => level.StartS <= timeS));

    /// <param name="kept">The nodes at whose nearest place the line must be on the route.</param>
    private List<Corner> Straightened(double toleranceM, List<NodeReach> kept)
    {
        var corners = new List<Corner>();
        var holds = Narrow.ToLookup(reach => reach.Level);
        var keptByLevel = kept.ToLookup(reach => reach.Level);
        foreach (var (index, level) in _levels.Index())
        {
            var fixedPlaces = holds[index]
                .Select(reach => (RouteM: reach.NearestM, HoldS: reach.Node.UploadS + (reach.Node.ComputeS ?? 0)))
                .Concat(keptByLevel[index].SelectMany(reach => BendsAround(reach.NearestM, level)).Select(bendM => (bendM, 0.0)))
                .Append((level.ToM, 0))
                .Order();
            corners.Add(new Corner(index, level.FromM, _route.At(level.FromM), level.HeightM));
            foreach (var (toM, holdS) in fixedPlaces)
            {
                var fromM = corners[^1].RouteM;
                if (toM > fromM + SameCornerM)
                {
                    double[] routeM = [fromM, .. _route.VerticesM(fromM, toM), toM];
                    var places = Array.ConvertAll(routeM, atM => _route.At(atM));
                    corners.AddRange(Polyline.Corners(places, toleranceM).Skip(1)
                        .Select(corner => new Corner(index, routeM[corner], places[corner], level.HeightM)));
                }

                corners[^1] = corners[^1] with { HoldS = corners[^1].HoldS + Math.Ceiling(holdS) };
            }
        }

        return corners;
    }

    // The bends on either side of a place, and any at the place itself.
    private double[] BendsAround(double routeM, LevelPart level) =>
    [
        _route.VerticesM(level.FromM, routeM - SameCornerM).LastOrDefault(level.FromM),
        .. _route.VerticesM(Math.Max(level.FromM, routeM - SameCornerM), Math.Min(level.ToM, routeM + SameCornerM)),
        _route.VerticesM(routeM + SameCornerM, level.ToM).FirstOrDefault(level.ToM),
    ];

    private UploadNeed NeedOf(NodeReach reach)
    {
        var stretch = reach.IsNarrow ? default : StretchOf(reach);
        if (stretch.LengthM < 2 * MinHalfStretchM)
        {
            var middleM = AlongM(reach.Level, reach.NearestM);
            stretch = new Stretch(middleM - MinHalfStretchM, middleM + MinHalfStretchM);
        }

        // A range that has an end of the line also has whatever time is spent there.
        var fromM = stretch.StartM < StraightM ? -1 : stretch.StartM;
        var toM = stretch.EndM > Line.LengthM - StraightM ? Line.LengthM + CornerCutM : stretch.EndM;
        return new UploadNeed(reach.Node.Id, fromM, toM, reach.Node.UploadS, reach.Node.ComputeS ?? 0, reach.Node.DeadlineS);
    }

    /// <summary>The longest unbroken stretch of the line that is safely in a node's range.</summary>
    private Stretch StretchOf(NodeReach reach)
    {
        var startM = reach.Stretch.StartM > 0 ? reach.Stretch.StartM + RangeMarginM : 0;
        var endM = reach.Stretch.EndM < _routeLengthM ? reach.Stretch.EndM - RangeMarginM : _routeLengthM;
        var longest = default(Stretch);
        Stretch? run = null;
        var first = CornerBefore(reach.Level, startM);
        for (var index = first; IsLevelLeg(index, reach.Level) && _corners[index].RouteM < endM; index++)
        {
            var (from, to) = (_corners[index], _corners[index + 1]);
            var inside = reach.SharesInside(from.Place, to.Place, RangeMarginM);
            var fromShare = Math.Max(Math.Max(0, inside.From), (startM - from.RouteM) / (to.RouteM - from.RouteM));
            var toShare = Math.Min(Math.Min(1, inside.To), (endM - from.RouteM) / (to.RouteM - from.RouteM));
            if (fromShare >= toShare)
            {
                continue;
            }

            var part = new Stretch(AlongLegM(index, fromShare), AlongLegM(index, toShare));
            run = run is { } open && part.StartM - open.EndM < StraightM ? open with { EndM = part.EndM } : part;
            longest = run.Value.LengthM > longest.LengthM ? run.Value : longest;
        }

        return longest;
    }

    private double AlongM(int level, double routeM)
    {
        var index = CornerBefore(level, routeM);
        if (!IsLevelLeg(index, level))
        {
            return Line.CornersM[index];
        }

        var (from, to) = (_corners[index], _corners[index + 1]);
        return AlongLegM(index, Math.Clamp((routeM - from.RouteM) / (to.RouteM - from.RouteM), 0, 1));
    }

    private double AlongLegM(int index, double share) => double.Lerp(Line.CornersM[index], Line.CornersM[index + 1], share);

    private bool IsLevelLeg(int index, int level) => index + 1 < _corners.Count && _corners[index + 1].Level == level;

    // The last corner of a level part that is not beyond a distance along the route.
    private int CornerBefore(int level, double routeM)
    {
        var probe = new Corner(level, Math.Max(routeM, _levels[level].FromM), default, 0);
        var found = _corners.BinarySearch(probe, Corner.InOrder);
        return found < 0 ? ~found - 1 : found;
    }

    /// <param name="Level">The index of its level part.</param>
    /// <param name="RouteM">The distance along the route that it stands for.</param>
    private readonly record struct Corner(int Level, double RouteM, Point Place, double AltitudeM, double HoldS = 0)
    {
        public static Comparer<Corner> InOrder { get; } =
            Comparer<Corner>.Create((a, b) => (a.Level, a.RouteM).CompareTo((b.Level, b.RouteM)));
    }
}
