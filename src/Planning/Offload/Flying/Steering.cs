using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Flying;

/// <summary>The plane geometry of steering. Angles are positive to the left.</summary>
internal static class Steering
{
    /// <summary>
    /// The moves that a multirotor tries, in order, as a turn to the left and a share of the straight step. Turning right first
    /// lets two UAVs that meet head on pass each other.
    /// </summary>
    public static readonly (double Degrees, double StepShare)[] Alternatives =
    [
        (0, 1), (-30, 1), (30, 1), (-60, 1), (60, 1), (0, 0.5), (-60, 0.5), (60, 0.5), (-90, 1), (90, 1), (0, 0.25),
        (-90, 0.5), (90, 0.5), (-120, 1), (120, 1), (-150, 1), (150, 1),
    ];

    public static Point RotateLeft(Point step, double degrees)
    {
        var (sin, cos) = double.SinCosPi(degrees / 180);
        return new Point((step.XM * cos) - (step.YM * sin), (step.XM * sin) + (step.YM * cos));
    }

    /// <summary>A vector turned left by the angle, of less than a right angle either way, that has a given sine.</summary>
    public static Point RotateBySine(Point step, double sine) => (step * Math.Sqrt(1 - (sine * sine))) + (LeftOf(step) * sine);

    public static Point LeftOf(Point step) => new(-step.YM, step.XM);

    /// <summary>The unit vector along a step, or the zero vector for a step of no length.</summary>
    public static Point DirectionOf(Point step) => step.LengthM > 0 ? step * (1 / step.LengthM) : default;
}
