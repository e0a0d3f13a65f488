using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Paths;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Corridor.Real;

/// <summary>
/// Power by ground speed in wind, as the mean over a path's headings. The papers' planners take one curve for a whole route.
/// They use this one only to share the route among the nodes: speeds and energy are then found piece by piece.
/// </summary>
internal sealed class GroundSpeedCurve(FlightModel model, (Point Direction, double Share)[] headings) : PowerCurve
{
    private const int HeadingCount = 12;
    private const double SlopeStepMps = 1e-4;

    /// <summary>An airframe whose speeds are those over the ground on a path.</summary>
    public static Airframe AirframeFor(FlyablePath path)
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
            .. path.Pieces.GroupBy(SectorOf).Select(sector => (MeanDirection(sector), sector.Sum(piece => piece.LengthM) / path.LengthM)),
        ];
        double TopMps(Point direction) =>
            Math.Min(PieceLimits.GroundSpeedMps(model, direction, airframe.MaxSpeedMps), model.MaxGroundSpeedMps);

        // The least speed must hold everywhere, since uploads depend on it. The top speed only says how soon a place is reached.
        var minMps = path.Pieces.Max(piece => piece.MinMps);
        var maxMps = 1 / headings.Sum(heading => heading.Share / TopMps(heading.Direction));
        return new Airframe(airframe.Name, new GroundSpeedCurve(model, headings), minMps, Math.Max(maxMps, minMps + 0.1));
    }

    public override double PowerW(double speedMps)
    {
        var powerW = 0.0;
        foreach (var (direction, share) in headings)
        {
            powerW += share * model.PowerW(direction * speedMps);
        }

        return powerW;
    }

    public override double SlopeWPerMps(double speedMps) =>
        (PowerW(speedMps + SlopeStepMps) - PowerW(speedMps - SlopeStepMps)) / (2 * SlopeStepMps);

    private static int SectorOf(PathPiece piece) =>
        (int)Math.Floor(HeadingCount * Math.Atan2(piece.Arc.Direction.YM, piece.Arc.Direction.XM) / Math.Tau);

    private static Point MeanDirection(IEnumerable<PathPiece> pieces)
    {
        var sum = pieces.Aggregate(default(Point), (total, piece) => total + (piece.Arc.Direction * piece.LengthM));
        return sum * (1 / sum.LengthM);
    }
}
