namespace Fleet.Planning.Geometry;

/// <summary>A place or a displacement on the ground, in metres east and north.</summary>
[GenerateSerializer, Immutable, Alias("point")]
internal readonly record struct Point([property: Id(0)] double XM, [property: Id(1)] double YM)
{
    public double LengthM => Math.Sqrt(Dot(this));

    public static Point operator +(Point a, Point b) => new(a.XM + b.XM, a.YM + b.YM);

    public static Point operator -(Point a, Point b) => new(a.XM - b.XM, a.YM - b.YM);

    public static Point operator *(Point a, double factor) => new(a.XM * factor, a.YM * factor);

    public double Dot(Point other) => (XM * other.XM) + (YM * other.YM);

    public double SquaredDistanceTo(Point other) => (other - this).Dot(other - this);

    public double DistanceTo(Point other) => (other - this).LengthM;

    /// <summary>Where a straight move of at most <paramref name="limitM"/> toward the goal ends.</summary>
    public Point Toward(Point goal, double limitM)
    {
        var distanceM = DistanceTo(goal);
        return distanceM <= limitM ? goal : this + ((goal - this) * (limitM / distanceM));
    }

    /// <summary>The point of a line segment that is nearest to this one.</summary>
    public Point NearestOn(Point from, Point to)
    {
        var along = to - from;
        var squaredLength = along.Dot(along);
        if (squaredLength == 0)
        {
            return from;
        }

        var share = (this - from).Dot(along) / squaredLength;
        return from + (along * Math.Clamp(share, 0, 1));
    }
}
