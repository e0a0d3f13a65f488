using Fleet.Planning.Geometry;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace Fleet.Formats.Elevation.Projections;

/// <summary>The coordinates that a map is drawn in.</summary>
/// <param name="Projection">Null for a map in longitude and latitude.</param>
/// <param name="UnitM">The unit of a projected map.</param>
internal sealed record MapSystem(Datum Datum, MapProjection? Projection = null, double UnitM = 1)
{
    public const double FootM = 0.3048;
    public const double UsFootM = 1200.0 / 3937;

    public static MapSystem Wgs84 { get; } = new(Datum.Wgs84);

    public string Name => Projection?.Method.Name ?? "latitude and longitude";

    /// <summary>Makes the function from a place to its coordinates, eastward first. They are NaN where it has none.</summary>
    /// <param name="nearLon">A longitude is given within 180° of this one, with no jump at the 180th meridian.</param>
    public Func<LatLon, (double X, double Y)> Compile(double nearLon)
    {
        if (Projection is not null)
        {
            var project = Projection.Compile(Datum);
            return place =>
            {
                var (xM, yM) = project(place);
                return (xM / UnitM, yM / UnitM);
            };
        }

        var shift = Datum.ToWgs84 is null
            ? null
            : new CoordinateTransformationFactory()
                .CreateFromCoordinateSystems(GeographicCoordinateSystem.WGS84, Datum.ToGeographicSystem());
        return place =>
        {
            var (lon, lat) = shift?.MathTransform.Transform(place.Lon, place.Lat) ?? (place.Lon, place.Lat);
            return (nearLon + Math.IEEERemainder(lon - nearLon, 360), lat);
        };
    }
}
