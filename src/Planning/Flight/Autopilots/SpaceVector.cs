using Fleet.Planning.Geometry;

namespace Fleet.Planning.Flight.Autopilots;

/// <summary>A position, or a rate of change of one: east, north, and up from the take-off place.</summary>
internal readonly record struct SpaceVector(double East, double North, double Up)
{
    public SpaceVector(Point place, double up)
        : this(place.XM, place.YM, up)
    {
    }

    public Point Level => new(East, North);

    public double Length => Math.Sqrt(Dot(this));

    public double LevelLength => Math.Sqrt((East * East) + (North * North));

    /// <summary>The vector of length 1 in the same direction, or zero for zero.</summary>
    public SpaceVector Unit => Length is > 0 and var length ? this * (1 / length) : default;

    public static SpaceVector operator +(SpaceVector a, SpaceVector b) => new(a.East + b.East, a.North + b.North, a.Up + b.Up);

    public static SpaceVector operator -(SpaceVector a, SpaceVector b) => new(a.East - b.East, a.North - b.North, a.Up - b.Up);

    public static SpaceVector operator *(SpaceVector a, double factor) => new(a.East * factor, a.North * factor, a.Up * factor);

    public double Dot(SpaceVector other) => (East * other.East) + (North * other.North) + (Up * other.Up);
}
