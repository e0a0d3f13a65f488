// Joins pieces given in any order and direction into one line. Ends that coincide are joined first, and only then ends
// that are merely close, so that a piece shorter than the allowed gap is not taken for a fork. A grid finds each end's
// neighbours, which makes it linear in the pieces.

using Fleet.Formats.Input;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Routes;

/// <summary>One line of a route's file, on the plane, and where the file has it.</summary>
internal sealed record LinePiece(Point[] Points, Location At);

/// <summary>
/// Joins a route's pieces into one line. Ends are numbered: 2i is the start of piece i, and 2i + 1 is its finish. A chain is a
/// run of joined pieces, and lists the end by which each piece is entered.
/// </summary>
internal sealed class Stitcher
{
    private const double SamePlaceM = 0.01;
    private const int MaxPiecesInMessage = 6;

    private readonly LinePiece[] _pieces;

    // For each end, the end that it is joined to, or null while it is loose.
    private readonly int?[] _joinedTo;
    private readonly double _joinM;
    private readonly Func<Point, string> _describe;
    private readonly Location _file;

    /// <param name="joinM">The widest gap between two ends that is joined.</param>
    /// <param name="describe">Writes a point for an error message.</param>
    public Stitcher(IEnumerable<LinePiece> pieces, double joinM, Func<Point, string> describe, Location file)
    {
        // Exports from a map often hold a line twice.
        var sameLine = EqualityComparer<Point[]>.Create(
            (a, b) => a.AsSpan().SequenceEqual(b), line => HashCode.Combine(line[0], line[^1]));
        _pieces = [.. pieces.DistinctBy(piece => piece.Points, sameLine)];
        _joinedTo = new int?[2 * _pieces.Length];
        _joinM = joinM;
        _describe = describe;
        _file = file;
    }

    private IEnumerable<int> AllEnds => Enumerable.Range(0, _joinedTo.Length);

    private IEnumerable<int> LooseEnds => AllEnds.Where(end => _joinedTo[end] is null);

    /// <summary>
    /// Returns the line in the direction in which most of its length is drawn. In a tie it starts at the western end. Throws if
    /// the pieces fork, or leave a gap.
    /// </summary>
    public List<Point> Stitch()
    {
        JoinEndsWithin(SamePlaceM);
        JoinEndsWithin(_joinM);
        var chains = Chains();
        if (chains is not [var chain])
        {
            throw DisconnectedError(chains);
        }

        var points = PointsOf(chain);
        if (RunsBackward(chain, points[0], points[^1]))
        {
            points.Reverse();
        }

        return points;
    }

    private static int PieceIndexOf(int end) => end / 2;

    private static bool IsStart(int end) => end % 2 == 0;

    private static int OtherEndOfPiece(int end) => end ^ 1;

    private static int[] OuterEndsOf(List<int> chain) => [chain[0], OtherEndOfPiece(chain[^1])];

    private LinePiece PieceOf(int end) => _pieces[PieceIndexOf(end)];

    private Point PlaceOf(int end) => IsStart(end) ? PieceOf(end).Points[0] : PieceOf(end).Points[^1];

    private double DistanceM(int end, int otherEnd) => PlaceOf(end).DistanceTo(PlaceOf(otherEnd));

    // The piece's line or feature, without the name of the file.
    private string SourceOf(int end) => $"{PieceOf(end).At with { File = "" }}";

    private bool RunsBackward(List<int> chain, Point first, Point last)
    {
        var netForwardM = 0.0;
        foreach (var entry in chain)
        {
            var lengthM = Route.Flat(PieceOf(entry).Points).LengthM;
            netForwardM += IsStart(entry) ? lengthM : -lengthM;
        }

        if (Math.Abs(netForwardM) > SamePlaceM)
        {
            return netForwardM < 0;
        }

        var startsEast = (first.XM, first.YM).CompareTo((last.XM, last.YM)) > 0;
        return startsEast;
    }

    // Joins each loose end to the one other that lies within the gap, and throws if there are several. A chain is never joined
    // to itself, so a route that nearly closes still starts at its gap.
    private void JoinEndsWithin(double gapM)
    {
        int[] looseEnds = [.. LooseEnds];
        var otherEndOfChain = new Dictionary<int, int>();
        foreach (var ends in Chains().Select(OuterEndsOf))
        {
            otherEndOfChain.Add(ends[0], ends[1]);
            otherEndOfChain.Add(ends[1], ends[0]);
        }

        var grid = looseEnds.ToLookup(CellOf);
        foreach (var end in looseEnds)
        {
            int[] near = [.. EndsAround(end).Where(other => CanJoin(end, other))];
            _joinedTo[end] = near switch
            {
                [] => null,
                [var other] => other,
                _ => throw ForkError(PlaceOf(end), near.Append(end)),
            };
        }

        bool CanJoin(int end, int other) => other != end && other != otherEndOfChain[end] && DistanceM(other, end) <= gapM;

        (long Column, long Row) CellOf(int end) =>
            ((long)Math.Floor(PlaceOf(end).XM / gapM), (long)Math.Floor(PlaceOf(end).YM / gapM));

        // A cell is as wide as the gap, so every end within the gap is in this end's cell or one of the eight around it.
        IEnumerable<int> EndsAround(int end)
        {
            var centre = CellOf(end);
            for (var row = centre.Row - 1; row <= centre.Row + 1; row++)
            {
                for (var column = centre.Column - 1; column <= centre.Column + 1; column++)
                {
                    foreach (var other in grid[(column, row)])
                    {
                        yield return other;
                    }
                }
            }
        }
    }

    // Open chains are followed from a loose end. What remains are rings, each of which starts where its first piece does.
    private List<List<int>> Chains()
    {
        var chains = new List<List<int>>();
        var isPieceTaken = new bool[_pieces.Length];
        foreach (var start in LooseEnds.Concat(AllEnds))
        {
            if (!isPieceTaken[PieceIndexOf(start)])
            {
                chains.Add(FollowChain(start, isPieceTaken));
            }
        }

        return chains;
    }

    private List<int> FollowChain(int start, bool[] isPieceTaken)
    {
        var chain = new List<int>();
        int? next = start;
        while (next is { } entry && !isPieceTaken[PieceIndexOf(entry)])
        {
            isPieceTaken[PieceIndexOf(entry)] = true;
            chain.Add(entry);
            next = _joinedTo[OtherEndOfPiece(entry)];
        }

        return chain;
    }

    private List<Point> PointsOf(List<int> chain) =>
        [.. chain.SelectMany(entry => IsStart(entry) ? PieceOf(entry).Points : Enumerable.Reverse(PieceOf(entry).Points))];

    // Names the trouble nearest to the longest chain: a branch that leaves it part of the way along, or else a gap.
    private InputException DisconnectedError(List<List<int>> chains)
    {
        var lines = chains
            .Select(chain => new ChainLine(OuterEndsOf(chain), Route.Flat(PointsOf(chain))))
            .OrderByDescending(line => line.Route.LengthM)
            .ToArray();
        var longest = lines[0];
        var others = lines[1..];
        foreach (var other in others)
        {
            var branchEnd = EndTouching(other, longest) ?? EndTouching(longest, other);
            if (branchEnd is { } end)
            {
                return ForkError(PlaceOf(end), [end]);
            }
        }

        var (from, to) = others
            .SelectMany(other => other.Ends)
            .SelectMany(otherEnd => longest.Ends.Select(ownEnd => (From: ownEnd, To: otherEnd)))
            .MinBy(gap => DistanceM(gap.From, gap.To));
        return _file.Error(
            $"the route has a break of {DistanceM(from, to):#,0.##} m between {_describe(PlaceOf(from))} "
            + $"({SourceOf(from)}) and {_describe(PlaceOf(to))} ({SourceOf(to)}), and is in {chains.Count:N0} parts. "
            + "Close the gap, or raise route.joinM to fly straight across it.");
    }

    // Returns the first end of a branch that lies within the joining distance of the trunk, or null if neither does.
    private int? EndTouching(ChainLine branch, ChainLine trunk)
    {
        foreach (var end in branch.Ends)
        {
            if (trunk.Route.Nearest(PlaceOf(end)).AwayM <= _joinM)
            {
                return end;
            }
        }

        return null;
    }

    private InputException ForkError(Point place, IEnumerable<int> ends)
    {
        var sources = ends.Order().Select(SourceOf).Distinct().Take(MaxPiecesInMessage);
        return _file.Error(
            $"the route has a fork at {_describe(place)} ({string.Join(", ", sources)}). "
            + "A corridor is one line, so remove the branch that is not to be flown.");
    }

    /// <summary>A chain as a line on the plane, with its two outer ends.</summary>
    private sealed record ChainLine(int[] Ends, Route Route);
}
