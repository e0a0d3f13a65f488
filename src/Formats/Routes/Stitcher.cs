// Joins pieces given in any order and direction into one line. Ends that coincide are joined first, and only then ends
// that are merely close, so that a piece shorter than the allowed gap is not taken for a fork. A grid finds each end's
// neighbours, which makes it linear in the pieces.

using Fleet.Formats.Input;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Routes;

internal sealed record LinePiece(Point[] Points, Location At);

/// <summary>End 2i is the start of piece i, and end 2i + 1 is its finish.</summary>
internal sealed class Stitcher
{
    private const double SamePlaceM = 0.01;

    private readonly LinePiece[] _pieces;
    private readonly int?[] _partners;
    private readonly double _joinM;
    private readonly Func<Point, string> _nameOf;
    private readonly Location _file;

    public Stitcher(IEnumerable<LinePiece> pieces, double joinM, Func<Point, string> nameOf, Location file)
    {
        // Exports from a map often hold a line twice.
        var sameLine = EqualityComparer<Point[]>.Create(
            (a, b) => a.AsSpan().SequenceEqual(b), line => HashCode.Combine(line[0], line[^1]));
        _pieces = [.. pieces.DistinctBy(piece => piece.Points, sameLine)];
        (_partners, _joinM, _nameOf, _file) = (new int?[2 * _pieces.Length], joinM, nameOf, file);
    }

    private IEnumerable<int> LooseEnds => Enumerable.Range(0, _partners.Length).Where(end => _partners[end] is null);

    /// <summary>The line, in the direction in which most of its length is drawn. A tie starts at the western end.</summary>
    public List<Point> Stitch()
    {
        Join(SamePlaceM);
        Join(_joinM);
        var chains = Chains();
        if (chains is not [var chain])
        {
            throw WhyApart(chains);
        }

        var points = PointsOf(chain);
        var forwardM = chain.Sum(end => (end % 2 == 0 ? 1 : -1) * Route.Flat(_pieces[end / 2].Points).LengthM);
        var startsEast = (points[0].XM, points[0].YM).CompareTo((points[^1].XM, points[^1].YM)) > 0;
        if (Math.Abs(forwardM) > SamePlaceM ? forwardM < 0 : startsEast)
        {
            points.Reverse();
        }

        return points;
    }

    private Point PlaceOf(int end) => _pieces[end / 2].Points[end % 2 == 0 ? 0 : ^1];

    private string Source(int end) => $"{_pieces[end / 2].At with { File = "" }}";

    // A chain is never joined to itself, so a route that nearly closes still starts at its gap.
    private void Join(double gapM)
    {
        int[] loose = [.. LooseEnds];
        var farEnds = Chains().SelectMany(chain => new[] { (chain[0], chain[^1] ^ 1), (chain[^1] ^ 1, chain[0]) }).ToDictionary();
        var grid = loose.ToLookup(CellOf);
        foreach (var end in loose)
        {
            var (column, row) = CellOf(end);
            int[] near =
            [
                .. Enumerable.Range(0, 9).SelectMany(cell => grid[(column + (cell % 3) - 1, row + (cell / 3) - 1)])
                    .Where(other => other != end && other != farEnds[end] && PlaceOf(other).DistanceTo(PlaceOf(end)) <= gapM),
            ];
            _partners[end] = near switch
            {
                [] => null,
                [var other] => other,
                _ => throw Fork(PlaceOf(end), near.Append(end)),
            };
        }

        (long Column, long Row) CellOf(int end) =>
            ((long)Math.Floor(PlaceOf(end).XM / gapM), (long)Math.Floor(PlaceOf(end).YM / gapM));
    }

    // Each chain lists the ends by which its pieces are entered. A ring starts where its first piece does.
    private List<List<int>> Chains()
    {
        var (chains, taken) = (new List<List<int>>(), new bool[_pieces.Length]);
        foreach (var start in LooseEnds.Concat(Enumerable.Range(0, _partners.Length)).Where(end => !taken[end / 2]))
        {
            chains.Add([]);
            for (int? next = start; next is { } end && !taken[end / 2]; next = _partners[end ^ 1])
            {
                taken[end / 2] = true;
                chains[^1].Add(end);
            }
        }

        return chains;
    }

    private List<Point> PointsOf(List<int> chain) =>
        [.. chain.SelectMany(end => end % 2 == 0 ? _pieces[end / 2].Points : Enumerable.Reverse(_pieces[end / 2].Points))];

    // Names the trouble nearest to the longest chain: a branch that leaves it part of the way along, or else a gap.
    private InputException WhyApart(List<List<int>> chains)
    {
        var lines = chains.Select(chain => (Ends: new[] { chain[0], chain[^1] ^ 1 }, Route: Route.Flat(PointsOf(chain))))
            .OrderByDescending(line => line.Route.LengthM).ToArray();
        var (main, others) = (lines[0], lines[1..]);
        var touching = others.SelectMany(
            other => other.Ends.Select(end => (End: end, main.Route)).Concat(main.Ends.Select(end => (End: end, other.Route))))
            .Where(pair => pair.Route.Nearest(PlaceOf(pair.End)).AwayM <= _joinM).Select(pair => (int?)pair.End).FirstOrDefault();
        if (touching is { } branch)
        {
            return Fork(PlaceOf(branch), [branch]);
        }

        var (from, to) = others.SelectMany(other => other.Ends).SelectMany(end => main.Ends.Select(own => (From: own, To: end)))
            .MinBy(pair => PlaceOf(pair.From).DistanceTo(PlaceOf(pair.To)));
        return _file.Error(
            $"the route has a break of {PlaceOf(from).DistanceTo(PlaceOf(to)):#,0.##} m between {_nameOf(PlaceOf(from))} "
            + $"({Source(from)}) and {_nameOf(PlaceOf(to))} ({Source(to)}), and is in {chains.Count:N0} parts. "
            + "Close the gap, or raise route.joinM to fly straight across it.");
    }

    private InputException Fork(Point place, IEnumerable<int> ends) => _file.Error(
        $"the route has a fork at {_nameOf(place)} ({string.Join(", ", ends.Order().Select(Source).Distinct().Take(6))}). "
        + "A corridor is one line, so remove the branch that is not to be flown.");
}
