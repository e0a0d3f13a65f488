using Fleet.Planning.Elevation;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Flight.Paths;

/// <summary>A path over the ground, cut into pieces that each have one slope and one set of speed limits.</summary>
internal sealed class FlyablePath
{
    // In wind, a turn is cut into pieces of at most this angle, since its limits and its cost depend on the heading.
    private const double MaxTurnInWind = Math.PI / 12;

    // A cut this near to the end of a piece is made at that end.
    private const double SamePlaceM = 1e-6;

    private readonly PathPiece[] _pieces;

    /// <param name="shape">The lines and turns in order, from a distance of 0. There is at least one.</param>
    /// <param name="describe">Names the place at a distance along the path, as in "at 300 m along the route".</param>
    /// <exception cref="InfeasibleException">The wind, a turn or a slope is too much for the airframe.</exception>
    public FlyablePath(FlightModel model, IEnumerable<PathPiece> shape, Func<double, string> describe)
    {
        Model = model;
        _pieces = [.. model.WindMps == default ? shape : shape.SelectMany(CutTurn)];
        if (model.Terrain is { } terrain)
        {
            var preferredSlope = model.ClimbRateMps / model.Airframe.CruiseSpeedMps;
            _pieces = [.. OverGround(terrain.ProfileAlong(PlaceAt, LengthM, preferredSlope))];
        }

        _pieces = Array.ConvertAll(_pieces, piece => PieceLimits.Apply(model, piece));
        RequireHeadway(describe);
        if (!model.Airframe.CanHover)
        {
            RaiseFloorsForAcceleration();
            RequireFlyingSpeed(describe);
        }
    }

    public FlightModel Model { get; }

    public IReadOnlyList<PathPiece> Pieces => _pieces;

    public double LengthM => _pieces[^1].ToM;

    /// <summary>The index of the piece at a distance along the path. Where two meet, it is the later one.</summary>
    public int IndexAt(double pathM)
    {
        var low = 0;
        var high = _pieces.Length - 1;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (_pieces[middle].ToM <= pathM)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    public PathPiece PieceAt(double pathM) => _pieces[IndexAt(pathM)];

    public Point PlaceAt(double pathM) => PieceAt(pathM).PlaceAt(pathM);

    /// <summary>The least ground speed at a distance along the path. Where two pieces meet, it is the higher of theirs.</summary>
    public double MinMpsAt(double pathM) => Math.Max(PieceAt(pathM).MinMps, PieceAt(Math.BitDecrement(pathM)).MinMps);

    /// <summary>The pieces that have some length between two distances along the path.</summary>
    public ReadOnlySpan<PathPiece> Between(double fromM, double toM)
    {
        if (toM <= fromM)
        {
            return [];
        }

        var first = IndexAt(fromM);
        var last = IndexAt(Math.BitDecrement(toM));
        return _pieces.AsSpan(first, last - first + 1);
    }

    private static IEnumerable<PathPiece> CutTurn(PathPiece piece)
    {
        var count = Math.Max(1, (int)Math.Ceiling(Math.Abs(piece.Arc.CurvaturePerM) * piece.LengthM / MaxTurnInWind));
        double CutM(int cut) => cut == count ? piece.ToM : piece.FromM + (piece.LengthM * cut / count);
        return Enumerable.Range(0, count).Select(cut => piece.Between(CutM(cut), CutM(cut + 1)));
    }

    // Cuts the pieces where the ground's line bends, and gives each its height and slope.
    private IEnumerable<PathPiece> OverGround(GroundProfile ground)
    {
        var (distancesM, elevationsM) = ground;
        var next = 1;
        foreach (var piece in _pieces)
        {
            var fromM = piece.FromM;
            while (fromM < piece.ToM)
            {
                while (next < distancesM.Length - 1 && distancesM[next] <= fromM + SamePlaceM)
                {
                    next++;
                }

                var isCut = next < distancesM.Length - 1 && distancesM[next] < piece.ToM - SamePlaceM;
                var toM = isCut ? distancesM[next] : piece.ToM;
                var slope = (elevationsM[next] - elevationsM[next - 1]) / (distancesM[next] - distancesM[next - 1]);
                var groundM = elevationsM[next - 1] + (slope * (fromM - distancesM[next - 1]));
                yield return piece.Between(fromM, toM) with { GroundM = groundM, Slope = slope };
                fromM = toM;
            }
        }
    }

    private void RequireHeadway(Func<double, string> describe)
    {
        var stuck = Array.Find(_pieces, piece => piece.MaxMps <= 0);
        Model.RequireLessWindThanAirspeed(describe(stuck?.FromM ?? 0), makesHeadway: stuck is null);
    }

    // A fixed wing that turns out of the wind must have gained its ground speed before, and can lose it only afterward.
    private void RaiseFloorsForAcceleration()
    {
        var floorsMps = Array.ConvertAll(_pieces, piece => piece.MinMps);
        var indexes = Enumerable.Range(0, _pieces.Length);
        foreach (var order in new[] { indexes, indexes.Reverse() })
        {
            var carriedMps = 0.0;
            foreach (var index in order)
            {
                var piece = _pieces[index];
                if (double.IsFinite(piece.AccelerationMps2))
                {
                    floorsMps[index] = Math.Max(floorsMps[index], carriedMps);
                    var slowedSquared = (carriedMps * carriedMps) - (2 * piece.AccelerationMps2 * piece.LengthM);
                    carriedMps = Math.Max(piece.MinMps, Math.Sqrt(Math.Max(0, slowedSquared)));
                }
            }
        }

        for (var index = 0; index < _pieces.Length; index++)
        {
            var piece = _pieces[index];
            _pieces[index] = piece with { MinMps = floorsMps[index], CruiseMps = Math.Max(piece.CruiseMps, floorsMps[index]) };
        }
    }

    private void RequireFlyingSpeed(Func<double, string> describe)
    {
        if (Array.Find(_pieces, piece => piece.StartsAtCorner || piece.MinMps > piece.MaxMps) is not { } piece)
        {
            return;
        }

        var isTooSteep = !piece.StartsAtCorner && piece.MinMps * Math.Abs(piece.Slope) > Model.ClimbRateMps;
        var cause = isTooSteep
            ? $"follow a slope of {100 * Math.Abs(piece.Slope):0}% at a climb rate of {Model.ClimbRateMps:0.##} m/s"
            : "make the turn within routeToleranceM";
        throw new InfeasibleException(
            $"The fixed wing cannot {cause} {describe(piece.FromM)}: it must keep {piece.MinMps:0.#} m/s over the ground there.");
    }
}
