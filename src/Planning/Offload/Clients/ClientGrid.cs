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

/// <summary>No score exceeds the link's bytes times the ceiling of the client's layer.</summary>
internal readonly record struct Ceilings(double Needy, double Spare)
{
    public static implicit operator Ceilings(double both) => new(both, both);
}

internal sealed class ClientGrid
{
    private const int ClientsPerSquare = 4;
    private const int None = -1;
    private const int Batch = 512;
    private const long Absent = long.MinValue;

    private readonly OffloadMission _mission;
    private readonly ClientMotion _motion;
    private readonly double[] _residualBytes;
    private readonly RateCurve _rates;
    private readonly double _sideM, _squaresPerM;
    private readonly int _columns, _rows;
    private readonly int[] _nextInSquare;
    private readonly Layer _needy, _spare;
    private readonly BestRequests _best = new();

    public ClientGrid(OffloadMission mission, ClientMotion motion, double[] residualBytes)
    {
        (_mission, _motion, _residualBytes, _rates) = (mission, motion, residualBytes, mission.Radio.Rates);
        var (area, squares) = (mission.Area, Math.Max(1, mission.Clients.Count / ClientsPerSquare));
        _sideM = Math.Max(Math.Sqrt(area.WidthM * area.HeightM / squares), Math.Max(area.WidthM, area.HeightM) / squares);
        _squaresPerM = 1 / _sideM;
        (_columns, _rows) = ((int)Math.Ceiling(area.WidthM / _sideM), (int)Math.Ceiling(area.HeightM / _sideM));
        (_needy, _spare, _nextInSquare) =
            (new Layer(_columns * _rows), new Layer(_columns * _rows), new int[mission.Clients.Count]);
    }

    /// <summary>The cell that lies so many cells along a row, or the nearer end of the row.</summary>
    public static int CellAt(double cells, int count) =>
        double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(cells, 0), count - 1));

    public Point PlaceOf(int index) => _motion.PlaceOf(index);

    /// <summary>Files every client that is present and unfinished.</summary>
    /// <param name="work">Tells which clients need help. If it is null, all count as needy.</param>
    public void Build(ClientWork? work = null, int slot = 0)
    {
        _needy.Clear();
        _spare.Clear();
        var (corner, next) = (_mission.Area.Corner, _nextInSquare);
        Span<long> squares = stackalloc long[Batch];
        for (var from = 0; from < next.Length; from += Batch)
        {
            // A vector pass gives each client's square: as it is if needy, complemented if spare, and Absent otherwise.
            var count = Math.Min(Batch, next.Length - from);
            for (var at = 0; at < count; at += Lanes.Width)
            {
                var (xM, yM) = (new Vector<double>(_motion.XM, from + at), new Vector<double>(_motion.YM, from + at));
                var square = Vector.ConvertToInt64Native(
                    (Squares(yM, corner.YM, _rows) * _columns) + Squares(xM, corner.XM, _columns));
                var spare = work is null ? Vector<long>.Zero : work.AreSpare(from + at, slot);
                var filed = Vector.GreaterThan(
                    new Vector<double>(_residualBytes, from + at), Vector<double>.Zero) & Vector.Equals(xM, xM);
                Vector.ConditionalSelect(filed, square ^ spare, new Vector<long>(Absent)).CopyTo(squares[at..]);
            }

            for (var at = 0; at < count; at++)
            {
                if (squares[at] is not Absent and var square)
                {
                    next[from + at] = (square >= 0 ? _needy : _spare).Push((int)(square ^ (square >> 63)), from + at);
                }
            }
        }
    }

    /// <summary>The best clients in a server's range, in order.</summary>
    public OffloadRequest[] Best(Antenna server, Ceilings ceilings, LinkScore score)
    {
        if (server.Depth == 0)
        {
            return [];
        }

        _best.Reset(server.Depth);
        Visit(_needy, new Search(server, ceilings.Needy, score));
        Visit(_spare, new Search(server, ceilings.Spare, score));
        return _best.InOrder();
    }

    private void Visit(Layer layer, Search search)
    {
        search.SquaredReachM2 = search.Server.RangeM * search.Server.RangeM;
        if (layer.IsSparse)
        {
            foreach (var index in layer.First)
            {
                Visit(index, ref search);
            }

            return;
        }

        Narrow(ref search);
        var offset = search.Server.Place - _mission.Area.Corner;
        var (column, row) = (Square(offset.XM, _columns), Square(offset.YM, _rows));
        var rings = Math.Max(Math.Max(column, _columns - 1 - column), Math.Max(row, _rows - 1 - row));
        for (var ring = 0; ring <= rings && SquaredGapM2(ring) <= search.SquaredReachM2; ring++)
        {
            for (var y = Math.Max(row - ring, 0); y <= Math.Min(row + ring, _rows - 1); y++)
            {
                var stride = Math.Abs(y - row) == ring ? 1 : 2 * ring;
                var from = stride == 1 ? Math.Max(column - ring, 0) : column - ring;
                for (var x = from; x <= Math.Min(column + ring, _columns - 1); x += stride)
                {
                    var near = x >= 0
                        && SquaredGapM2(offset.XM, x, _columns) + SquaredGapM2(offset.YM, y, _rows) <= search.SquaredReachM2;
                    for (var index = near ? layer.Heads[(y * _columns) + x] : None; index != None; index = _nextInSquare[index])
                    {
                        Visit(index, ref search);
                    }
                }
            }
        }
    }

    // A place outside the area counts as in the nearest square, which never makes two places seem farther apart.
    private int Square(double offsetM, int count) => CellAt(offsetM * _squaresPerM, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Squares(Vector<double> placesM, double cornerM, int count) => Vector.Floor(Vector.ClampNative(
        (placesM - new Vector<double>(cornerM)) * _squaresPerM, Vector<double>.Zero, new Vector<double>(count - 1)));

    private double SquaredGapM2(int ring)
    {
        var gapM = Math.Max(ring - 1.000001, 0) * _sideM;
        return gapM * gapM;
    }

    // Along one axis. The squares at the border reach outward without end.
    private double SquaredGapM2(double offsetM, int square, int count)
    {
        var (before, beyond) =
            (square > 0 ? (square * _sideM) - offsetM : 0, square < count - 1 ? offsetM - ((square + 1) * _sideM) : 0);
        var gapM = double.MaxNative(double.MaxNative(before, beyond) - (1e-6 * _sideM), 0);
        return gapM * gapM;
    }

    private void Visit(int index, ref Search search)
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
        if (score > 0
            && _best.Offer(new OffloadRequest(_mission.Clients.First + index, place, linkBytes, _residualBytes[index], score)))
        {
            Narrow(ref search);
        }
    }

    private void Narrow(ref Search search)
    {
        if (_best.IsFull)
        {
            var reachM2 = _rates.SquaredReachM2(_best.WorstScore / search.Ceiling / _mission.SlotS) - search.SquaredHeightM2;
            search.SquaredReachM2 = Math.Min(search.SquaredReachM2, reachM2);
        }
    }

    private record struct Search(Antenna Server, double Ceiling, LinkScore Score)
    {
        public double SquaredReachM2 { get; set; }

        public readonly double SquaredHeightM2 => Server.HeightM * Server.HeightM;
    }

    // So few clients that they are quicker to visit than the empty squares between them are also kept in a list.
    private sealed class Layer(int squares)
    {
        private readonly int[] _first = new int[2 * (int)Math.Sqrt(squares)];
        private int _count = 1;

        public int[] Heads { get; } = new int[squares];

        public bool IsSparse => _count <= _first.Length;

        public ReadOnlySpan<int> First => _first.AsSpan(0, _count);

        public void Clear()
        {
            Heads.AsSpan(0, _count > 0 ? Heads.Length : 0).Fill(None);
            _count = 0;
        }

        /// <returns>The client that was first in the square before.</returns>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Push(int square, int index)
        {
            if (_count++ < _first.Length)
            {
                _first[_count - 1] = index;
            }

            (index, Heads[square]) = (Heads[square], index);
            return index;
        }
    }
}
