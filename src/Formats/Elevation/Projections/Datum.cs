using Fleet.Planning.Geometry;
using ProjNet.CoordinateSystems;

namespace Fleet.Formats.Elevation.Projections;

/// <summary>The ellipsoid that a map's degrees are on, and how it lies against that of WGS 84.</summary>
/// <param name="ToWgs84">Null if the two lie together.</param>
internal sealed record Datum(double EquatorRadiusM, double InverseFlattening, HelmertShift? ToWgs84)
{
    // Modern national datums are within about 2 m of WGS 84, and are taken for it. These are the EPSG codes of their
    // geographic systems, and then of those datums whose code is not that of the system plus 2000.
    private static readonly int[] ModernSystems =
    [
        4326, 4979, // WGS 84
        4269, 4152, 4759, 6318, 6319, 4617, // NAD83
        4258, 4937, 4171, 4619, 4151, 6706, // ETRS89
        4283, 7844, 4167, // Australia and New Zealand
        4674, 4686, // SIRGAS
        4612, 6668, 4490, 4737, 4148, // Japan, China, Korea and South Africa
    ];

    private static readonly int[] OtherModernDatums = [1116, 1132, 1168, 1128, 1043];

    public static Datum Wgs84 { get; } = new(LocalPlane.EquatorRadiusM, 1 / LocalPlane.Flattening, null);

    public static Datum Osgb36 { get; } =
        new(6377563.396, 299.3249646, new(446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489));

    public static Datum Ch1903Plus { get; } = new(6377397.155, 299.1528128, new(674.374, 15.056, 405.346, 0, 0, 0, 0));

    public static Datum Amersfoort { get; } =
        new(6377397.155, 299.1528128, new(565.4171, 50.3319, 465.5524, -0.398957, 0.343988, -1.8774, 4.0725));

    /// <summary>The datum of a geographic system, by that system's EPSG code. Null if it is not known.</summary>
    public static Datum? OfSystem(int code) => code switch
    {
        4277 => Osgb36,
        4150 => Ch1903Plus,
        4289 => Amersfoort,
        _ => ModernSystems.Contains(code) ? Wgs84 : null,
    };

    /// <summary>A datum by its own EPSG code. Null if it is not known.</summary>
    public static Datum? OfCode(int code) => code switch
    {
        >= 6000 and < 6900 => OfSystem(code - 2000),
        _ => OtherModernDatums.Contains(code) ? Wgs84 : null,
    };

    public GeographicCoordinateSystem ToGeographicSystem()
    {
        var factory = new CoordinateSystemFactory();
        var ellipsoid = factory.CreateFlattenedSphere("map", EquatorRadiusM, InverseFlattening, LinearUnit.Metre);
        var shift = ToWgs84 is { } by
            ? new Wgs84ConversionInfo(by.XM, by.YM, by.ZM, by.XArcSec, by.YArcSec, by.ZArcSec, by.ScalePpm)
            : null;
        return factory.CreateGeographicCoordinateSystem(
            "map",
            AngularUnit.Degrees,
            factory.CreateHorizontalDatum("map", DatumType.HD_Geocentric, ellipsoid, shift),
            PrimeMeridian.Greenwich,
            new AxisInfo("lon", AxisOrientationEnum.East),
            new AxisInfo("lat", AxisOrientationEnum.North));
    }
}

/// <summary>A move, a turn and a change of scale between two datums, in the position vector convention.</summary>
internal sealed record HelmertShift(
    double XM, double YM, double ZM, double XArcSec, double YArcSec, double ZArcSec, double ScalePpm);
