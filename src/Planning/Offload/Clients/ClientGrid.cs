// Finds the best clients for a server without looking at most of them. Clients are chained into the squares of a grid.
// A search visits squares in rings around the server, and stops once a link that long could not beat the worst client
// kept. Building is linear in the clients, and a search costs about as much as the clients that it returns.

using Fleet.Planning.Radio;

namespace Fleet.Planning.Offload.Clients;

/// <summary>Scores a client of a block, given what its link would carry in a slot. At or below 0 it is left out.</summary>
internal delegate double LinkScore(int index, double linkBytes);

internal sealed class ClientGrid
{
    private const int ClientsPerSquare = 8;
    private const int None = -1;

    private readonly OffloadMission _mission;
    private readonly ClientMotion _motion;
    private readonly double[] _residualBytes;
    private readonly RateCurve _rates;
    private readonly double _sideM, _squaresPerM;
    private readonly int _columns, _rows;
    private readonly int[] _firstInSquare, _nextInSquare;
    private readonly BestRequests _best = new();

    public ClientGrid(OffloadMission mission, ClientMotion motion, double[] residualBytes)
    {
        (_mission, _motion, _residualBytes, _rates) = (mission, motion, residualBytes, mission.Radio.Rates);
        var (area, squares) = (mission.Area, Math.Max(1, mission.Clients.Count / ClientsPerSquare));
        _sideM = Math.Max(Math.Sqrt(area.WidthM * area.HeightM / squares), Math.Max(area.WidthM, area.HeightM) / squares);
        _squaresPerM = 1 / _sideM;
        (_columns, _rows) = ((int)Math.Ceiling(area.WidthM / _sideM), (int)Math.Ceiling(area.HeightM / _sideM));
        (_firstInSquare, _nextInSquare) = (new int[_columns * _rows], new int[mission.Clients.Count]);
    }

    /// <summary>Files every client that is present and unfinished.</summary>
    public void Build()
    {
        Array.Fill(_firstInSquare, None);
        var (xM, yM, residualBytes, next) = (_motion.XM, _motion.YM, _residualBytes, _nextInSquare);
        var corner = _mission.Area.Corner;
        for (var index = 0; index < next.Length; index++)
        {
            if (residualBytes[index] > 0 && !double.IsNaN(xM[index]))
            {
                ref var first = ref _firstInSquare[(Square(yM[index] - corner.YM, _rows) * _columns)
                    + Square(xM[index] - corner.XM, _columns)];
                (next[index], first) = (first, index);
            }
        }
    }

    /// <summary>The best clients in a server's range, in order.</summary>
    /// <param name="ceiling">No score exceeds the link's bytes times this.</param>
    public OffloadRequest[] Best(Antenna server, double ceiling, LinkScore score)
    {
        if (server.Depth == 0)
        {
            return [];
        }

        var offset = server.Place - _mission.Area.Corner;
        var (column, row) = (Square(offset.XM, _columns), Square(offset.YM, _rows));
        var rings = Math.Max(Math.Max(column, _columns - 1 - column), Math.Max(row, _rows - 1 - row));
        var search = new Search(server, ceiling, score) { SquaredReachM2 = server.RangeM * server.RangeM };
        _best.Reset(server.Depth);
        for (var ring = 0; ring <= rings && SquaredGapM2(ring) <= search.SquaredReachM2; ring++)
        {
            for (var y = Math.Max(row - ring, 0); y <= Math.Min(row + ring, _rows - 1); y++)
            {
                var stride = Math.Abs(y - row) == ring ? 1 : 2 * ring;
                var from = stride == 1 ? Math.Max(column - ring, 0) : column - ring;
                for (var x = from; x <= Math.Min(column + ring, _columns - 1); x += stride)
                {
                    if (x >= 0)
                    {
                        Visit((y * _columns) + x, ref search);
                    }
                }
            }
        }

        return _best.InOrder();
    }

    // A place outside the area counts as in the nearest square, which never makes two places seem farther apart.
    private int Square(double offsetM, int count) =>
        double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(offsetM * _squaresPerM, 0), count - 1));

    private double SquaredGapM2(int ring)
    {
        var gapM = Math.Max(ring - 1.000001, 0) * _sideM;
        return gapM * gapM;
    }

    private void Visit(int square, ref Search search)
    {
        var squaredHeightM2 = search.Server.HeightM * search.Server.HeightM;
        for (var index = _firstInSquare[square]; index != None; index = _nextInSquare[index])
        {
            var place = _motion.PlaceOf(index);
            var squaredGroundM2 = place.SquaredDistanceTo(search.Server.Place);
            if (squaredGroundM2 > search.SquaredReachM2)
            {
                continue;
            }

            // The gain is given at one metre, and the model says nothing of less.
            var linkBytes = _rates.BytesPerS(Math.Max(1, squaredGroundM2 + squaredHeightM2)) * _mission.SlotS;
            var score = search.Score(index, linkBytes);
            if (score > 0
                && _best.Offer(new OffloadRequest(_mission.Clients.First + index, place, linkBytes, _residualBytes[index], score))
                && _best.IsFull)
            {
                var reachM2 = _rates.SquaredReachM2(_best.WorstScore / search.Ceiling / _mission.SlotS) - squaredHeightM2;
                search.SquaredReachM2 = Math.Min(search.SquaredReachM2, reachM2);
            }
        }
    }

    private record struct Search(Antenna Server, double Ceiling, LinkScore Score)
    {
        public double SquaredReachM2 { get; set; }
    }
}
