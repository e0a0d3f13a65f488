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

    private readonly EarthVector _origin;

    // Unit vectors at the origin.
    private readonly EarthVector _east;
    private readonly EarthVector _north;
    private readonly EarthVector _up;

    public LocalPlane(LatLon origin)
    {
        Origin = origin;
        _origin = ToEarthVector(origin);

        var (sinLat, cosLat) = double.SinCosPi(origin.Lat / 180);
        var (sinLon, cosLon) = double.SinCosPi(origin.Lon / 180);
        _east = new EarthVector(-sinLon, cosLon, 0);
        _north = new EarthVector(-sinLat * cosLon, -sinLat * sinLon, cosLat);
        _up = new EarthVector(cosLat * cosLon, cosLat * sinLon, sinLat);
    }

    public LatLon Origin { get; }

    /// <summary>The plane at the middle of one or more places, which may straddle the 180th meridian.</summary>
    public static LocalPlane CentredOn(IReadOnlyCollection<LatLon> places)
    {
        var west = places.Min(place => place.Lon);
        var east = places.Max(place => place.Lon);
        var straddlesMeridian = east - west > 180;
        if (straddlesMeridian)
        {
            west = places.Where(place => place.Lon > 0).Min(place => place.Lon);
            east = places.Where(place => place.Lon <= 0).Max(place => place.Lon) + 360;
        }

        var lat = (places.Min(place => place.Lat) + places.Max(place => place.Lat)) / 2;
        var lon = Math.IEEERemainder((west + east) / 2, 360);
        return new LocalPlane(new LatLon(lat, lon));
    }

    /// <summary>
    /// The straight-line distance from the origin. Unlike a distance on the plane, it keeps growing past the horizon.
    /// </summary>
    public double ChordM(LatLon place)
    {
        var offset = ToEarthVector(place) - _origin;
        return Math.Sqrt(offset.Dot(offset));
    }

    /// <summary>Projects a place onto the plane, along the vertical at the origin.</summary>
    public Point ToPoint(LatLon place)
    {
        var offset = ToEarthVector(place) - _origin;
        return new Point(offset.Dot(_east), offset.Dot(_north));
    }

    /// <summary>The inverse of <see cref="ToPoint"/>: the place on the ellipsoid below a point of the plane.</summary>
    public LatLon ToLatLon(Point point)
    {
        var onPlane = _origin + (_east * point.XM) + (_north * point.YM);
        var (x, y, z) = onPlane + (_up * RiseToEllipsoidM(onPlane));
        var latRad = Math.Atan2(z, (1 - SquaredEccentricity) * double.Hypot(x, y));
        var lonRad = Math.Atan2(y, x);
        return new LatLon(double.RadiansToDegrees(latRad), double.RadiansToDegrees(lonRad));
    }

    // How far along the origin's vertical the ellipsoid lies from a point of the plane. It lies below, so this is not positive.
    private double RiseToEllipsoidM(EarthVector onPlane)
    {
        // With the polar axis stretched the ellipsoid is a sphere, which the line meets where a·t² + 2b·t + c = 0.
        var start = onPlane.Stretched;
        var direction = _up.Stretched;
        var a = direction.Dot(direction);
        var b = start.Dot(direction);
        var c = start.Dot(start) - (EquatorRadiusM * EquatorRadiusM);

        // This is the nearer root, in the form in which nothing cancels.
        return -c / (b + Math.Sqrt(Math.Max(0, (b * b) - (a * c))));
    }

    private static EarthVector ToEarthVector(LatLon place)
    {
        var (sinLat, cosLat) = double.SinCosPi(place.Lat / 180);
        var (sinLon, cosLon) = double.SinCosPi(place.Lon / 180);
        var primeVerticalRadiusM = EquatorRadiusM / Math.Sqrt(1 - (SquaredEccentricity * sinLat * sinLat));
        return new EarthVector(
            primeVerticalRadiusM * cosLat * cosLon,
            primeVerticalRadiusM * cosLat * sinLon,
            primeVerticalRadiusM * (1 - SquaredEccentricity) * sinLat);
    }

    /// <summary>A position or a direction in Earth-centred, Earth-fixed coordinates.</summary>
    private readonly record struct EarthVector(double X, double Y, double Z)
    {
        /// <summary>This vector with the polar axis scaled so that the ellipsoid becomes a sphere.</summary>
        public EarthVector Stretched => this with { Z = Z / (1 - Flattening) };

        public static EarthVector operator +(EarthVector a, EarthVector b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

        public static EarthVector operator -(EarthVector a, EarthVector b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

        public static EarthVector operator *(EarthVector a, double factor) => new(a.X * factor, a.Y * factor, a.Z * factor);

        public double Dot(EarthVector other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);
    }
}
