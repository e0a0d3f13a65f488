using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Routes;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Corridor;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Corridor;

/// <summary>Checks a corridor's listed nodes, and gives each its range along the route.</summary>
/// <param name="mission">The mission, complete but for its nodes.</param>
/// <param name="isStraight">Whether the corridor was given by its length alone.</param>
internal sealed class NodeReader(CorridorMission mission, Route route, ScenarioPlane plane, bool isStraight)
{
    // The error for unreachable nodes gives the reason for this many, and then the ids of this many more.
    private const int MaxExplained = 10;
    private const int MaxNamed = 100;

    // No radio reaches so far, and the mission's plane does not either.
    private const double BeyondThePlaneM = 2_000_000;

    private readonly Footprint _footprint = new(route, mission.Radio, [.. mission.Altitude?.LevelsM() ?? []]);
    private readonly Dictionary<string, Point> _places = [];
    private readonly List<MissedNode> _unreachable = [];

    /// <summary>Returns the mission with its nodes, and its map. Call it once.</summary>
    /// <param name="at">Where the list was written.</param>
    /// <exception cref="InputException">A node is wrong, or is out of reach in a scenario that does not skip such.</exception>
    public (CorridorMission Mission, CorridorMap Map) Read(NodeDocument[] entries, Location at)
    {
        var ids = new IdRegistry();
        var nodes = new List<CorridorNode>();
        foreach (var (index, entry) in entries.Index())
        {
            var id = ids.Claim(entry.Id, "g", index, entry.At);
            if (ReadNode(entry, id) is { } node)
            {
                nodes.Add(node);
            }
        }

        if (_unreachable.Count > 0 && !mission.SkipUnreachable)
        {
            throw at.Error(UnreachableMessage(entries.Length));
        }

        return (mission with { Nodes = [.. nodes], Skipped = [.. _unreachable] }, new CorridorMap(route, _places));
    }

    /// <summary>Returns null for a node that is out of reach, and records why.</summary>
    private CorridorNode? ReadNode(NodeDocument entry, string id)
    {
        entry.CheckFields(plansAltitude: mission.Altitude is not null);
        if (entry.HasPlace && entry.Degrees() is { } degrees && plane.Plane?.ChordM(degrees) > BeyondThePlaneM)
        {
            AddUnreachable(
                id, $"lat {degrees.Lat}, lon {degrees.Lon} is thousands of kilometres away. Check that the two are not swapped");
            return null;
        }

        var place = entry.HasPlace ? PlaceFromCoordinates(entry) : PlaceFromRoute(entry);
        _places[id] = place;
        if (entry.HasPlace && plane.Plane is not null && place.LengthM > BeyondThePlaneM)
        {
            AddUnreachable(id, $"({place.XM}, {place.YM}) m is thousands of kilometres from the origin");
            return null;
        }

        var node = new CorridorNode { Id = id, UploadS = entry.UploadS, ComputeS = entry.ComputeS, DeadlineS = entry.DeadlineS };
        return entry switch
        {
            { StartM: { } startM, EndM: { } endM } => node with { StartM = startM, EndM = endM },
            { MaxPathLossDb: { } limitDb } => WithPathLossLimit(node, entry, place, limitDb),
            _ => WithRadius(node, entry, place, entry.RangeM!.Value),
        };
    }

    /// <summary>
    /// Whether the node's range is a plain chord around its position. That is so for a node that is given by its position and
    /// lies on the route, or beside a straight one.
    /// </summary>
    private bool HasPlainChord(NodeDocument entry) => !entry.HasPlace && (isStraight || (entry.OffsetM ?? 0) == 0);

    private CorridorNode? WithRadius(CorridorNode node, NodeDocument entry, Point place, double rangeM)
    {
        var offsetM = entry.OffsetM ?? 0;
        if (HasPlainChord(entry) && rangeM >= Math.Abs(offsetM))
        {
            var positionM = entry.PositionM!.Value;
            var halfChordM = Math.Sqrt((rangeM * rangeM) - (offsetM * offsetM));
            return node with { StartM = positionM - halfChordM, EndM = positionM + halfChordM };
        }

        if (_footprint.LongestStretch(place, rangeM) is { } stretch)
        {
            return node with { StartM = stretch.StartM, EndM = stretch.EndM };
        }

        AddUnreachable(node.Id, DescribeTooFar(place, rangeM, "its range of"));
        return null;
    }

    private CorridorNode? WithPathLossLimit(CorridorNode node, NodeDocument entry, Point place, double limitDb)
    {
        if (HasPlainChord(entry))
        {
            return node with { Site = new NodeSite(entry.PositionM!.Value, entry.OffsetM ?? 0, limitDb) };
        }

        if (_footprint.SiteOf(place, limitDb) is { } site)
        {
            return node with { Site = site };
        }

        var widestM = _footprint.RadiiM(limitDb).DefaultIfEmpty().Max();
        AddUnreachable(node.Id, DescribeTooFar(place, widestM, $"what {limitDb:0.##} dB reaches at the best altitude,"));
        return null;
    }

    /// <summary>The place of a node that gives a position along the route, or else the middle of its stretch.</summary>
    private Point PlaceFromRoute(NodeDocument entry)
    {
        var positionM = entry.PositionM ?? ((entry.StartM!.Value + entry.EndM!.Value) / 2);
        return route.At(positionM, entry.OffsetM ?? 0);
    }

    private Point PlaceFromCoordinates(NodeDocument entry)
    {
        if (entry.Degrees() is { } degrees)
        {
            return plane.Plane?.ToPoint(degrees) ?? throw entry.At.Expected(
                "a place in metres, as the corridor has", "lat and lon. Give a route in degrees, or set \"origin\"");
        }

        if (plane.IsCentredOnPlaces)
        {
            throw entry.At.Expected("lat and lon, as the route has", "xM and yM. Set \"origin\" to say where they count from");
        }

        return new Point(entry.XM!.Value, entry.YM!.Value);
    }

    private string DescribeTooFar(Point place, double rangeM, string rangeName)
    {
        var awayM = route.Nearest(place).AwayM;
        return $"it is {awayM:#,0.#} m from the route, {awayM - rangeM:#,0.##} m beyond {rangeName} {rangeM:#,0.##} m";
    }

    private void AddUnreachable(string id, string why) =>
        _unreachable.Add(new MissedNode(id, $"Node {id} is out of reach: {why}."));

    private string UnreachableMessage(int nodeCount)
    {
        List<string> lines = [$"{_unreachable.Count:N0} of {Wording.Count(nodeCount, "node")} cannot be reached from the route."];
        lines.AddRange(_unreachable.Take(MaxExplained).Select(node => $"  {Wording.Printable(node.Reason)}"));

        var otherIds = _unreachable.Skip(MaxExplained).Select(node => Wording.Printable(node.Node)).ToArray();
        if (otherIds.Length > 0)
        {
            var more = otherIds.Length > MaxNamed ? " and more" : "";
            lines.Add($"  Also out of reach: {string.Join(", ", otherIds.Take(MaxNamed))}{more}.");
        }

        lines.Add(
            "To fly without them, set \"skipUnreachable\": true (--set skipUnreachable=true). They are then listed as missed.");
        return string.Join('\n', lines);
    }
}
