using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Paths;
using Fleet.Planning.Geometry;
using MathNet.Numerics;

namespace Fleet.Planning.Corridor.Real;

/// <summary>
/// The papers' planners take one power curve for a whole route. In wind they get the mean over the path's headings, by ground
/// speed. It only decides how they share the route among the nodes: speeds and energy are then found piece by piece.
/// </summary>
internal static class GroundSpeedAirframe
{
    private const int HeadingCount = 12;
    private const int SpeedCount = 129;

    /// <summary>An airframe whose speeds are those over the ground on a path.</summary>
    public static Airframe For(FlyablePath path)
    {
        var model = path.Model;
        var airframe = model.Airframe;
        if (model.WindMps == default)
        {
            return airframe.MaxSpeedMps <= model.MaxGroundSpeedMps
                ? airframe
                : new Airframe(airframe.Name, airframe.Curve, airframe.MinSpeedMps, model.MaxGroundSpeedMps);
        }

        (Point Direction, double Share)[] headings =
        [
            .. path.Pieces.GroupBy(SectorOf)
                .Select(sector => (MeanDirection(sector), sector.Sum(piece => piece.LengthM) / path.LengthM)),
        ];
        double TopMps(Point direction) =>
            Math.Min(PieceLimits.GroundSpeedMps(model, direction, airframe.MaxSpeedMps), model.MaxGroundSpeedMps);

        // The least speed must hold everywhere, since uploads depend on it. The top speed only says how soon a place is reached.
        var minMps = path.Pieces.Max(piece => piece.MinMps);
        var maxMps = 1 / headings.Sum(heading => heading.Share / TopMps(heading.Direction));
        var speedsMps = Generate.LinearSpaced(SpeedCount, minMps, Math.Max(maxMps, minMps + 0.1));
        var powersW = Array.ConvertAll(
            speedsMps, speedMps => headings.Sum(heading => heading.Share * model.PowerW(heading.Direction * speedMps)));
        return new Airframe(airframe.Name, new MeasuredCurve(speedsMps, powersW), minMps, speedsMps[^1]);
    }

    private static int SectorOf(PathPiece piece) =>
        (int)Math.Floor(HeadingCount * Math.Atan2(piece.Arc.Direction.YM, piece.Arc.Direction.XM) / Math.Tau);

    private static Point MeanDirection(IEnumerable<PathPiece> pieces)
    {
        var sum = pieces.Aggregate(default(Point), (total, piece) => total + (piece.Arc.Direction * piece.LengthM));
        return sum * (1 / sum.LengthM);
    }
}
