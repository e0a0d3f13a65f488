namespace Fleet.Planning.Geometry;

/// <summary>A curve of constant curvature from a place onward: a circle, or a straight line.</summary>
/// <param name="Direction">The unit vector along it at its start.</param>
/// <param name="CurvaturePerM">One over the radius. It is positive in a left turn, and 0 on a straight line.</param>
internal readonly record struct Arc(Point Start, Point Direction, double CurvaturePerM)
{
    public Point PlaceAt(double distanceM)
    {
        if (CurvaturePerM == 0)
        {
            return Start + (Direction * distanceM);
        }

        var halfTurn = distanceM * CurvaturePerM / 2;
        var chordM = 2 * Math.Sin(halfTurn) / CurvaturePerM;
        return Start + (Rotated(Direction, halfTurn) * chordM);
    }

    public Point DirectionAt(double distanceM) => CurvaturePerM == 0 ? Direction : Rotated(Direction, distanceM * CurvaturePerM);

    /// <summary>The same curve, from a distance along it onward.</summary>
    public Arc From(double distanceM) => new(PlaceAt(distanceM), DirectionAt(distanceM), CurvaturePerM);

    /// <summary>A vector turned to the left by an angle in radians.</summary>
    public static Point Rotated(Point vector, double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        return new Point((vector.XM * cos) - (vector.YM * sin), (vector.XM * sin) + (vector.YM * cos));
    }

    /// <summary>The turn to the left from one direction to another, in radians from −π to π.</summary>
    public static double TurnBetween(Point from, Point to) => Math.Atan2((from.XM * to.YM) - (from.YM * to.XM), from.Dot(to));
}
