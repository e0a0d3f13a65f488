using Fleet.Planning.Geometry;

namespace Fleet.Planning.Flight.FixedWings;

/// <summary>Directions over the ground, as unit vectors.</summary>
internal static class Bearings
{
    /// <summary>The direction of a vector. One of no length points east.</summary>
    public static Point Unit(Point vector) => vector.LengthM > 0 ? vector * (1 / vector.LengthM) : new Point(1, 0);

    /// <summary>A quarter turn to the left.</summary>
    public static Point Left(Point direction) => new(-direction.YM, direction.XM);

    /// <summary>Directions evenly spread round the compass: the given one, and then the others by their angle to it.</summary>
    public static IEnumerable<Point> Around(Point direction, int count) => Enumerable.Range(1, count)
        .Select(index => Arc.Rotated(direction, (index % 2 == 0 ? 1 : -1) * (index / 2) * Math.Tau / count));
}
