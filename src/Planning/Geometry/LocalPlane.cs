namespace Fleet.Planning.Geometry;

/// <summary>
/// Metres east and north on the plane that touches the WGS 84 ellipsoid at an origin. Lengths are true to 0.01% within
/// 90 km of the origin, and to 0.1% within 280 km.
/// </summary>
internal sealed class LocalPlane
{
    public const double EquatorRadiusM = 6378137;
    public const double Flattening = 1 / 298.257223563;

    private const double SquaredEccentricity = Flattening * (2 - Flattening);

    private readonly Space _centre, _east, _north, _up;

    public LocalPlane(LatLon origin)
    {
        var ((sinLat, cosLat), (sinLon, cosLon)) = (double.SinCosPi(origin.Lat / 180), double.SinCosPi(origin.Lon / 180));
        (Origin, _centre) = (origin, InSpace(origin));
        _east = new Space(-sinLon, cosLon, 0);
        _north = new Space(-sinLat * cosLon, -sinLat * sinLon, cosLat);
        _up = new Space(cosLat * cosLon, cosLat * sinLon, sinLat);
    }

    public LatLon Origin { get; }

    /// <summary>The plane at the middle of some places, also where they straddle the 180th meridian.</summary>
    public static LocalPlane Amid(IReadOnlyCollection<LatLon> places)
    {
        var (west, east) = (places.Min(place => place.Lon), places.Max(place => place.Lon));
        if (east - west > 180)
        {
            (west, east) = (places.Where(place => place.Lon > 0).Min(place => place.Lon),
                places.Where(place => place.Lon <= 0).Max(place => place.Lon) + 360);
        }

        var lat = (places.Min(place => place.Lat) + places.Max(place => place.Lat)) / 2;
        return new LocalPlane(new LatLon(lat, Math.IEEERemainder((west + east) / 2, 360)));
    }

    /// <summary>The straight line from the origin, which unlike a distance on the plane keeps growing past the horizon.</summary>
    public double ChordM(LatLon place)
    {
        var offset = InSpace(place).Plus(_centre, -1);
        return Math.Sqrt(offset.Dot(offset));
    }

    public Point ToPoint(LatLon place)
    {
        var offset = InSpace(place).Plus(_centre, -1);
        return new Point(offset.Dot(_east), offset.Dot(_north));
    }

    public LatLon ToLatLon(Point point)
    {
        // Drops from the plane to the ellipsoid, which is a sphere once the polar axis is stretched.
        var above = _centre.Plus(_east, point.XM).Plus(_north, point.YM);
        var (from, along) = (above.Stretched, _up.Stretched);
        var (a, b, c) = (along.Dot(along), from.Dot(along), from.Dot(from) - (EquatorRadiusM * EquatorRadiusM));
        var (x, y, z) = above.Plus(_up, -c / (b + Math.Sqrt(Math.Max(0, (b * b) - (a * c)))));
        return new LatLon(
            double.RadiansToDegrees(Math.Atan2(z, (1 - SquaredEccentricity) * double.Hypot(x, y))),
            double.RadiansToDegrees(Math.Atan2(y, x)));
    }

    private static Space InSpace(LatLon place)
    {
        var ((sinLat, cosLat), (sinLon, cosLon)) = (double.SinCosPi(place.Lat / 180), double.SinCosPi(place.Lon / 180));
        var radiusM = EquatorRadiusM / Math.Sqrt(1 - (SquaredEccentricity * sinLat * sinLat));
        return new Space(radiusM * cosLat * cosLon, radiusM * cosLat * sinLon, radiusM * (1 - SquaredEccentricity) * sinLat);
    }

    /// <summary>Earth-centred coordinates.</summary>
    private readonly record struct Space(double X, double Y, double Z)
    {
        public Space Stretched => this with { Z = Z / (1 - Flattening) };

        public Space Plus(Space other, double times) => new(X + (other.X * times), Y + (other.Y * times), Z + (other.Z * times));

        public double Dot(Space other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);
    }
}
