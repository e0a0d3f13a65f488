using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Routes;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Corridor;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Corridor;

/// <summary>Checks a corridor's listed nodes, and gives each its range along the route.</summary>
/// <param name="mission">Complete but for its nodes.</param>
/// <param name="isStraight">Whether the corridor was given by its length alone.</param>
internal sealed class NodeList(CorridorMission mission, Route route, ScenarioPlane ground, bool isStraight)
{
    private const int MostExplained = 10, MostNamed = 100;

    // No radio reaches so far, and the mission's plane does not either.
    private const double BeyondThePlaneM = 2_000_000;

    private readonly Footprint _footprint = new(route, mission.Radio, [.. mission.Altitude?.LevelsM() ?? []]);
    private readonly Dictionary<string, Point> _sites = [];
    private readonly List<MissedNode> _unreachable = [];

    public (CorridorMission Mission, CorridorMap Map) Read(NodeDocument[] entries, Location at)
    {
        var names = new Names();
        CorridorNode[] nodes =
            [.. entries.Select((entry, index) => Node(entry, names.Claim(entry.Id, "g", index, entry.At)))
                .OfType<CorridorNode>()];
        return _unreachable.Count > 0 && !mission.SkipUnreachable
            ? throw at.Error(Refusal(entries.Length))
            : (mission with { Nodes = [.. nodes], Skipped = [.. _unreachable] }, new CorridorMap(route, _sites));
    }

    /// <summary>Null for a node that is too far from the route.</summary>
    private CorridorNode? Node(NodeDocument entry, string id)
    {
        Check(entry);
        var node = new CorridorNode { Id = id, UploadS = entry.UploadS, ComputeS = entry.ComputeS, DeadlineS = entry.DeadlineS };
        if (entry.HasPlace && entry.Degrees() is { } place && ground.Plane?.ChordM(place) > BeyondThePlaneM)
        {
            return Unreachable(
                id, $"lat {place.Lat}, lon {place.Lon} is thousands of kilometres away. Check that the two are not swapped");
        }

        var (positionM, offsetM) = (entry.PositionM ?? 0, entry.OffsetM ?? 0);
        var site = _sites[id] = entry.HasPlace
            ? PointOf(entry)
            : route.At(entry.PositionM ?? ((entry.StartM + entry.EndM)!.Value / 2), offsetM);
        if (entry.HasPlace && ground.Plane is not null && site.LengthM > BeyondThePlaneM)
        {
            return Unreachable(id, $"({site.XM}, {site.YM}) m is thousands of kilometres from the origin");
        }

        // On the line, or beside a straight one, a position says all there is to know.
        var isChord = !entry.HasPlace && (isStraight || offsetM == 0);
        return entry switch
        {
            { StartM: { } startM, EndM: { } endM } => node with { StartM = startM, EndM = endM },
            { MaxPathLossDb: { } limitDb } =>
                isChord ? node with { Site = new NodeSite(positionM, offsetM, limitDb) } : ByLoss(node, site, limitDb),
            { RangeM: { } rangeM } when isChord && rangeM >= Math.Abs(offsetM)
                && Math.Sqrt((rangeM * rangeM) - (offsetM * offsetM)) is var halfM =>
                node with { StartM = positionM - halfM, EndM = positionM + halfM },
            _ => ByRange(node, site, entry.RangeM!.Value),
        };
    }

    private CorridorNode? ByRange(CorridorNode node, Point site, double rangeM) =>
        _footprint.LongestStretch(site, rangeM) is var (startM, endM)
            ? node with { StartM = startM, EndM = endM }
            : Unreachable(node.Id, TooFar(site, rangeM, "its range of"));

    private CorridorNode? ByLoss(CorridorNode node, Point site, double limitDb) => _footprint.SiteOf(site, limitDb) is { } along
        ? node with { Site = along }
        : Unreachable(node.Id, TooFar(
            site, _footprint.RadiiM(limitDb).DefaultIfEmpty().Max(), $"what {limitDb:0.##} dB reaches at the best altitude,"));

    private string TooFar(Point site, double rangeM, string what)
    {
        var awayM = route.Nearest(site).AwayM;
        return $"it is {awayM:#,0.#} m from the route, {awayM - rangeM:#,0.##} m beyond {what} {rangeM:#,0.##} m";
    }

    private CorridorNode? Unreachable(string id, string why)
    {
        _unreachable.Add(new MissedNode(id, $"Node {id} is out of reach: {why}."));
        return null;
    }

    private Point PointOf(NodeDocument entry) => entry.Degrees() switch
    {
        null when ground.IsCentredOnPlaces => throw entry.At.Expected(
            "lat and lon, as the route has", "xM and yM. Set \"origin\" to say where they count from"),
        null => new Point(entry.XM!.Value, entry.YM!.Value),
        { } place => ground.Plane?.ToPoint(place) ?? throw entry.At.Expected(
            "a place in metres, as the corridor has", "lat and lon. Give a route in degrees, or set \"origin\""),
    };

    private void Check(NodeDocument entry)
    {
        var (at, isStretch) = (entry.At, (entry.StartM ?? entry.EndM) is not null);
        var rangeCount = (isStretch ? 1 : 0) + (entry.RangeM is null ? 0 : 1) + (entry.MaxPathLossDb is null ? 0 : 1);
        var problem = entry switch
        {
            _ when rangeCount != 1 => at.Expected(
                "one range: startM and endM, rangeM or maxPathLossDb",
                rangeCount == 0 ? "none. For a file, \"defaults\" can give it" : "several"),
            _ when isStretch && !(entry.StartM <= entry.EndM) => at.Expected(
                "startM at or before endM",
                entry.StartM > entry.EndM ? $"{entry.StartM} and {entry.EndM}" : "only one of the two"),
            _ when !isStretch && entry.HasPlace == entry.PositionM.HasValue => at.Expected(
                "one place: lat and lon, xM and yM, or positionM", entry.HasPlace ? "several" : "none"),
            { OffsetM: not null, PositionM: null } => at.Expected("positionM beside offsetM", "none"),
            { MaxPathLossDb: not null } when mission.Altitude is null => at.Expected(
                "\"altitude\" in the scenario, since maxPathLossDb gives a range that depends on it", "none"),
            { MaxPathLossDb: null } when mission.Altitude is not null => at.Expected(
                "maxPathLossDb, since altitude is planned",
                "a fixed range. For a level flight, give altitudeM in place of altitude"),
            _ when mission.Altitude is not null && (entry.ComputeS ?? entry.DeadlineS) is not null => at.Expected(
                "no computeS or deadlineS where altitude is planned", "one"),
            _ => null,
        };
        if (problem is not null)
        {
            throw problem;
        }
    }

    private string Refusal(int nodeCount)
    {
        var rest = _unreachable.Skip(MostExplained).Select(node => Wording.Printable(node.Node)).ToArray();
        string[] lines =
        [
            $"{_unreachable.Count:N0} of {Wording.Count(nodeCount, "node")} cannot be reached from the route.",
            .. _unreachable.Take(MostExplained).Select(node => $"  {Wording.Printable(node.Reason)}"),
            rest.Length == 0
                ? ""
                : $"  Also out of reach: {string.Join(", ", rest.Take(MostNamed))}{(rest.Length > MostNamed ? " and more" : "")}.",
            "To fly without them, set \"skipUnreachable\": true (--set skipUnreachable=true). They are then listed as missed.",
        ];
        return string.Join('\n', lines.Where(line => line.Length > 0));
    }
}
