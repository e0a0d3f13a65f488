namespace Fleet.Planning.Geometry;

/// <summary>A rectangle on the ground, from its south-west corner.</summary>
[GenerateSerializer, Immutable, Alias("area")]
internal readonly record struct Area(
    [property: Id(0)] Point Corner, [property: Id(1)] double WidthM, [property: Id(2)] double HeightM)
{
    public Point Centre => At(0.5, 0.5);

    /// <summary>The north-east corner.</summary>
    public Point FarCorner => At(1, 1);

    /// <summary>The smallest area that holds some points. There must be at least one.</summary>
    public static Area Around(IEnumerable<Point> points)
    {
        var low = new Point(double.MaxValue, double.MaxValue);
        var high = new Point(double.MinValue, double.MinValue);
        foreach (var point in points)
        {
            low = new Point(Math.Min(low.XM, point.XM), Math.Min(low.YM, point.YM));
            high = new Point(Math.Max(high.XM, point.XM), Math.Max(high.YM, point.YM));
        }

        return new Area(low, high.XM - low.XM, high.YM - low.YM);
    }

    /// <summary>The point at the given shares of the width and the height.</summary>
    public Point At(double east, double north) => Corner + new Point(WidthM * east, HeightM * north);

    /// <summary>Whether a point is in the area. Its edges are included.</summary>
    public bool Contains(Point point) =>
        point.XM >= Corner.XM && point.YM >= Corner.YM && point.XM <= FarCorner.XM && point.YM <= FarCorner.YM;

    /// <summary>Whether the areas have a point in common, even if only on an edge.</summary>
    public bool Overlaps(Area other) =>
        Corner.XM <= other.FarCorner.XM && other.Corner.XM <= FarCorner.XM
        && Corner.YM <= other.FarCorner.YM && other.Corner.YM <= FarCorner.YM;

    /// <summary>This area with a margin on every side.</summary>
    public Area Grown(double marginM) =>
        new(Corner - new Point(marginM, marginM), WidthM + (2 * marginM), HeightM + (2 * marginM));

    /// <summary>This area, grown about its centre until neither side is shorter than the given length.</summary>
    public Area AtLeast(double sideM)
    {
        var widthM = Math.Max(WidthM, sideM);
        var heightM = Math.Max(HeightM, sideM);
        var growth = new Point(widthM - WidthM, heightM - HeightM);
        return new Area(Corner - (growth * 0.5), widthM, heightM);
    }
}
