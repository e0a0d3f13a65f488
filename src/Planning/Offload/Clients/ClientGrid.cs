// Finds the best clients for a server without looking at most of them. Clients are chained into the squares of a grid.
// A search visits squares in rings around the server, and stops once a link that long could not beat the worst client
// kept. Building is linear in the clients, and a search costs about as much as the clients that it returns.
// Clients that need no help can go in a second layer, so that their low scores do not draw out the search for the others.

using System.Numerics;
using System.Runtime.CompilerServices;
using Fleet.Planning.Geometry;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Offload.Clients;

/// <summary>Scores a client of a block, given what its link would carry in a slot. At or below 0 it is left out.</summary>
internal delegate double LinkScore(int index, double linkBytes);

/// <summary>Bounds for a search: no score exceeds the link's bytes times the ceiling of the client's layer.</summary>
/// <param name="Needy">The ceiling for clients that need help.</param>
/// <param name="Spare">The ceiling for clients that do not.</param>
internal readonly record struct Ceilings(double Needy, double Spare)
{
    public static Ceilings Both(double ceiling) => new(ceiling, ceiling);
}

/// <summary>A spatial index over the clients of one block that are present and unfinished.</summary>
internal sealed class ClientGrid
{
    private const int ClientsPerSquare = 4;
    private const int BatchSize = 512;

    // The code of a client that is absent or finished. See EncodeSquares.
    private const long LeftOut = long.MinValue;

    // A server may stand at the edge of its own square, so ring n can be as near as n − 1 squares. The rest covers rounding.
    private const double RingSlackSquares = 1.000001;

    private readonly OffloadMission _mission;
    private readonly ClientMotion _motion;
    private readonly double[] _residualBytes;
    private readonly RateCurve _rates;
    private readonly double _sideM;
    private readonly GridAxis _columns;
    private readonly GridAxis _rows;
    private readonly GridLayer _needy;
    private readonly GridLayer _spare;
    private readonly int[] _nextInSquare;
    private readonly BestRequests _best = new();

    /// <param name="residualBytes">Each client's work, padded to whole vectors. The grid reads it as it changes.</param>
    public ClientGrid(OffloadMission mission, ClientMotion motion, double[] residualBytes)
    {
        _mission = mission;
        _motion = motion;
        _residualBytes = residualBytes;
        _rates = mission.Radio.Rates;

        // The second term keeps a long, thin area from getting far more squares than were wanted.
        var area = mission.Area;
        var squares = Math.Max(1, mission.Clients.Count / ClientsPerSquare);
        _sideM = Math.Max(Math.Sqrt(area.WidthM * area.HeightM / squares), Math.Max(area.WidthM, area.HeightM) / squares);
        _columns = new GridAxis(area.Corner.XM, area.WidthM, _sideM);
        _rows = new GridAxis(area.Corner.YM, area.HeightM, _sideM);

        _needy = new GridLayer(_columns.Count * _rows.Count);
        _spare = new GridLayer(_columns.Count * _rows.Count);
        _nextInSquare = new int[mission.Clients.Count];
    }

    public Point PlaceOf(int index) => _motion.PlaceOf(index);

    /// <summary>Files every client that is present and unfinished under its current place.</summary>
    /// <param name="needs">Tells which clients need help in the slot. If it is null, all count as needy.</param>
    public void Build(NeedRule? needs = null, int slot = 0)
    {
        _needy.Clear();
        _spare.Clear();
        var nextInSquare = _nextInSquare;
        Span<long> codes = stackalloc long[BatchSize];
        for (var first = 0; first < nextInSquare.Length; first += BatchSize)
        {
            var count = Math.Min(BatchSize, nextInSquare.Length - first);
            for (var at = 0; at < count; at += Lanes.Width)
            {
                EncodeSquares(first + at, needs, slot).CopyTo(codes[at..]);
            }

            for (var at = 0; at < count; at++)
            {
                var code = codes[at];
                if (code != LeftOut)
                {
                    var layer = code >= 0 ? _needy : _spare;
                    nextInSquare[first + at] = layer.Push(DecodeSquare(code), first + at);
                }
            }
        }
    }

    /// <summary>The best clients in a server's range, best first, and at most as many as its depth.</summary>
    public OffloadRequest[] Best(Antenna server, Ceilings ceilings, LinkScore score)
    {
        if (!server.IsOnAir)
        {
            return [];
        }

        _best.Reset(server.Depth);
        SearchLayer(_needy, new Search(server, ceilings.Needy, score));
        SearchLayer(_spare, new Search(server, ceilings.Spare, score));
        return _best.TakeRanked();
    }

    // Complements a negative code, without a branch.
    private static int DecodeSquare(long code) => (int)(code ^ (code >> 63));

    /// <summary>
    /// A code for each client of one vector: its square if it is needy, the bitwise complement of its square if it is spare,
    /// and <see cref="LeftOut"/> if it is absent or finished.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<long> EncodeSquares(int at, NeedRule? needs, int slot)
    {
        var xM = new Vector<double>(_motion.XM, at);
        var yM = new Vector<double>(_motion.YM, at);
        var squares = Vector.ConvertToInt64Native((_rows.SquaresOf(yM) * _columns.Count) + _columns.SquaresOf(xM));
        var areSpare = needs is null ? Vector<long>.Zero : needs.AreSpare(at, slot);
        var areUnfinished = Vector.GreaterThan(new Vector<double>(_residualBytes, at), Vector<double>.Zero);

        // An absent client is at NaN, which does not equal itself.
        var arePresent = Vector.Equals(xM, xM);
        return Vector.ConditionalSelect(areUnfinished & arePresent, squares ^ areSpare, new Vector<long>(LeftOut));
    }

    private void SearchLayer(GridLayer layer, Search search)
    {
        if (layer.IsSparse)
        {
            foreach (var index in layer.SparseClients)
            {
                VisitClient(index, ref search);
            }

            return;
        }

        NarrowReach(ref search);
        var column = _columns.SquareOf(search.Server.Place.XM);
        var row = _rows.SquareOf(search.Server.Place.YM);
        var lastRing = Math.Max(Math.Max(column, _columns.Count - 1 - column), Math.Max(row, _rows.Count - 1 - row));
        for (var ring = 0; ring <= lastRing && SquaredRingGapM2(ring) <= search.SquaredReachM2; ring++)
        {
            VisitRing(layer, column, row, ring, ref search);
        }
    }

    /// <summary>Visits the squares that lie exactly <paramref name="ring"/> columns or rows from the centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void VisitRing(GridLayer layer, int centreColumn, int centreRow, int ring, ref Search search)
    {
        var lastRow = Math.Min(centreRow + ring, _rows.Count - 1);
        var lastColumn = Math.Min(centreColumn + ring, _columns.Count - 1);
        for (var row = Math.Max(centreRow - ring, 0); row <= lastRow; row++)
        {
            // The ring has the whole of its top and bottom rows, and only the two ends of each row between them.
            var isWholeRow = Math.Abs(row - centreRow) == ring;
            var stride = isWholeRow ? 1 : 2 * ring;
            var firstColumn = isWholeRow ? Math.Max(centreColumn - ring, 0) : centreColumn - ring;
            for (var column = firstColumn; column <= lastColumn; column += stride)
            {
                if (column >= 0 && IsWithinReach(column, row, ref search))
                {
                    VisitSquare(layer, column, row, ref search);
                }
            }
        }
    }

    /// <summary>A lower bound on the squared distance from a server to any square of a ring around it.</summary>
    private double SquaredRingGapM2(int ring)
    {
        var gapM = Math.Max(ring - RingSlackSquares, 0) * _sideM;
        return gapM * gapM;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsWithinReach(int column, int row, ref Search search)
    {
        var server = search.Server.Place;
        return _columns.SquaredGapM2(server.XM, column) + _rows.SquaredGapM2(server.YM, row) <= search.SquaredReachM2;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void VisitSquare(GridLayer layer, int column, int row, ref Search search)
    {
        var head = layer.Heads[(row * _columns.Count) + column];
        for (var index = head; index != GridLayer.NoClient; index = _nextInSquare[index])
        {
            VisitClient(index, ref search);
        }
    }

    private void VisitClient(int index, ref Search search)
    {
        var place = _motion.PlaceOf(index);
        var squaredGroundM2 = place.SquaredDistanceTo(search.Server.Place);
        if (squaredGroundM2 > search.SquaredReachM2)
        {
            return;
        }

        // The gain is given at one metre, and the model says nothing of less.
        var linkBytes = _rates.BytesPerS(Math.Max(1, squaredGroundM2 + search.SquaredHeightM2)) * _mission.SlotS;
        var score = search.Score(index, linkBytes);
        if (score > 0)
        {
            var request = new OffloadRequest(_mission.Clients.First + index, place, linkBytes, _residualBytes[index], score);
            if (_best.Offer(request))
            {
                NarrowReach(ref search);
            }
        }
    }

    /// <summary>Once enough clients are kept, shortens the reach to where a client could still beat the worst of them.</summary>
    private void NarrowReach(ref Search search)
    {
        if (_best.IsFull)
        {
            var neededBytesPerS = _best.WorstScore / search.Ceiling / _mission.SlotS;
            var squaredReachM2 = _rates.SquaredReachM2(neededBytesPerS) - search.SquaredHeightM2;
            search.SquaredReachM2 = Math.Min(search.SquaredReachM2, squaredReachM2);
        }
    }

    /// <summary>One server's search of one layer.</summary>
    private record struct Search(Antenna Server, double Ceiling, LinkScore Score)
    {
        /// <summary>The squared ground distance beyond which no client is of interest. It only ever shrinks.</summary>
        public double SquaredReachM2 { get; set; } = Server.RangeM * Server.RangeM;

        public readonly double SquaredHeightM2 => Server.HeightM * Server.HeightM;
    }
}
