using Fleet.Planning.Geometry;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace Fleet.Formats.Elevation.Projections;

/// <summary>A kind of map projection.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="ProjNetName">What ProjNET calls it.</param>
internal sealed record ProjectionMethod(string Name, string ProjNetName)
{
    public static ProjectionMethod TransverseMercator { get; } = new("transverse Mercator", "transverse_mercator");

    public static ProjectionMethod LambertConformal { get; } = new("Lambert conformal conic", "lambert_conformal_conic_2sp");

    public static ProjectionMethod LambertAzimuthal { get; } = new("Lambert azimuthal", "lambert_azimuthal_equal_area");

    public static ProjectionMethod Albers { get; } = new("Albers", "albers_conic_equal_area");

    public static ProjectionMethod Mercator { get; } = new("Mercator", "mercator_2sp");

    public static ProjectionMethod WebMercator { get; } = new("web Mercator", "pseudo-mercator");

    public static ProjectionMethod ObliqueStereographic { get; } = new("oblique stereographic", "oblique_stereographic");

    public static ProjectionMethod Swiss { get; } = new("Swiss oblique Mercator", "hotine_oblique_mercator");
}

/// <summary>A projection from degrees to metres on a map. Angles are in degrees.</summary>
/// <param name="EastingM">The easting of the origin.</param>
/// <param name="NorthingM">The northing of the origin.</param>
internal sealed record MapProjection(
    ProjectionMethod Method, double OriginLat, double OriginLon, double EastingM, double NorthingM, double Scale = 1)
{
    // ProjNET's series for transverse Mercator drifts by decimetres at this angle from its meridian, and soon by far more.
    private const double MaxTransverseDeg = 10;

    /// <summary>The standard parallels of a conic projection.</summary>
    public (double First, double Second) Parallels { get; init; }

    public static MapProjection Utm(int zone, bool isSouth) =>
        new(ProjectionMethod.TransverseMercator, 0, (6 * zone) - 183, 500_000, isSouth ? 10_000_000 : 0, 0.9996);

    /// <summary>Makes the function from a place to its easting and northing, which are NaN where it has none.</summary>
    public Func<LatLon, (double X, double Y)> Compile(Datum datum)
    {
        // Without a shift the degrees are used as they are. Scale and false origin are applied here, alike for every method.
        var geographic = datum.ToGeographicSystem();
        var source = datum.ToWgs84 is null ? geographic : GeographicCoordinateSystem.WGS84;
        var transform = new CoordinateTransformationFactory().CreateFromCoordinateSystems(source, Projected(geographic));
        return place =>
        {
            if (!Reaches(place))
            {
                return (double.NaN, double.NaN);
            }

            // ProjNET does not take every method across the 180th meridian by itself.
            var lon = OriginLon + Math.IEEERemainder(place.Lon - OriginLon, 360);
            var (xM, yM) = transform.MathTransform.Transform(lon, place.Lat);
            return (EastingM + (Scale * xM), NorthingM + (Scale * yM));
        };
    }

    private bool Reaches(LatLon place)
    {
        if (Math.Abs(place.Lat) > 89.9)
        {
            return false;
        }

        var asideDeg = Math.Abs(Math.IEEERemainder(place.Lon - OriginLon, 360));
        return Method != ProjectionMethod.TransverseMercator
            || (asideDeg <= 2 * MaxTransverseDeg && asideDeg * double.CosPi(place.Lat / 180) <= MaxTransverseDeg);
    }

    private ProjectedCoordinateSystem Projected(GeographicCoordinateSystem geographic)
    {
        List<ProjectionParameter> parameters =
        [
            new("latitude_of_origin", OriginLat),
            new("central_meridian", OriginLon),
            new("standard_parallel_1", Parallels.First),
            new("standard_parallel_2", Parallels.Second),
            new("azimuth", 90),
            new("rectified_grid_angle", 90),
            new("scale_factor", 1),
            new("false_easting", 0),
            new("false_northing", 0),
        ];
        var factory = new CoordinateSystemFactory();
        return factory.CreateProjectedCoordinateSystem(
            Method.Name,
            geographic,
            factory.CreateProjection(Method.Name, Method.ProjNetName, parameters),
            LinearUnit.Metre,
            new AxisInfo("east", AxisOrientationEnum.East),
            new AxisInfo("north", AxisOrientationEnum.North));
    }
}
