namespace Fleet.Formats.Elevation.Projections;

/// <summary>The projected systems that a file may name by their EPSG code alone.</summary>
internal static class EpsgSystems
{
    public const int WebMercator = 3857;

    /// <summary>Returns null for a code that is not known.</summary>
    public static MapSystem? Find(int code) => code switch
    {
        >= 32601 and <= 32660 => Utm(code - 32600), // WGS 84
        >= 32701 and <= 32760 => Utm(code - 32700, isSouth: true),
        >= 26901 and <= 26923 => Utm(code - 26900), // NAD83
        >= 6330 and <= 6348 => Utm(code - 6329), // NAD83(2011)
        >= 25828 and <= 25838 => Utm(code - 25800), // ETRS89
        >= 28348 and <= 28358 => Utm(code - 28300, isSouth: true), // GDA94
        >= 7846 and <= 7859 => Utm(code - 7800, isSouth: true), // GDA2020
        >= 31965 and <= 31976 => Utm(code - 31954), // SIRGAS 2000
        >= 31977 and <= 31985 => Utm(code - 31960, isSouth: true),
        WebMercator or 3785 => new(Datum.Wgs84, new(ProjectionMethod.WebMercator, 0, 0, 0, 0)),
        3395 => new(Datum.Wgs84, new(ProjectionMethod.Mercator, 0, 0, 0, 0)),

        5070 or 6350 => Albers(23, -96, (29.5, 45.5), 0, 0), // United States
        3310 => Albers(0, -120, (34, 40.5), 0, -4_000_000), // California
        32119 or 3358 or 6542 => NorthCarolina(609_601.22),
        2264 or 6543 => NorthCarolina(2_000_000 * MapSystem.UsFootM) with { UnitM = MapSystem.UsFootM },
        3978 or 3979 => Lambert(49, -95, (49, 77), 0, 0), // Canada
        3005 => Albers(45, -126, (50, 58.5), 1_000_000, 0), // British Columbia
        3577 => Albers(0, 132, (-18, -36), 0, 0), // Australia
        2193 => Transverse(0, 173, 0.9996, 1_600_000, 10_000_000), // New Zealand

        3034 => Lambert(52, 10, (35, 65), 4_000_000, 2_800_000), // Europe
        3035 => new(Datum.Wgs84, new(ProjectionMethod.LambertAzimuthal, 52, 10, 4_321_000, 3_210_000)),
        2154 => Lambert(46.5, 3, (49, 44), 700_000, 6_600_000), // France
        2157 => Transverse(53.5, -8, 0.99982, 600_000, 750_000), // Ireland
        2180 => Transverse(0, 19, 0.9993, 500_000, -5_300_000), // Poland
        3006 => Utm(33), // Sweden
        3067 => Utm(35), // Finland
        27700 => Transverse(49, -2, 0.9996012717, 400_000, -100_000) with { Datum = Datum.Osgb36 }, // Great Britain
        2056 => new(Datum.Ch1903Plus, new(ProjectionMethod.Swiss, 46.95240555555556, 7.439583333333333, 2_600_000, 1_200_000)),
        28992 => new( // The Netherlands
            Datum.Amersfoort,
            new(ProjectionMethod.ObliqueStereographic, 52.15616055555556, 5.387638888888889, 155_000, 463_000, 0.9999079)),
        _ => null,
    };

    private static MapSystem Utm(int zone, bool isSouth = false) => new(Datum.Wgs84, MapProjection.Utm(zone, isSouth));

    private static MapSystem NorthCarolina(double eastingM) => Lambert(33.75, -79, (36 + (1.0 / 6), 34 + (1.0 / 3)), eastingM, 0);

    private static MapSystem Transverse(double lat, double lon, double scale, double eastingM, double northingM) =>
        new(Datum.Wgs84, new(ProjectionMethod.TransverseMercator, lat, lon, eastingM, northingM, scale));

    private static MapSystem Lambert(double lat, double lon, (double, double) parallels, double eastingM, double northingM) =>
        new(Datum.Wgs84, new(ProjectionMethod.LambertConformal, lat, lon, eastingM, northingM) { Parallels = parallels });

    private static MapSystem Albers(double lat, double lon, (double, double) parallels, double eastingM, double northingM) =>
        new(Datum.Wgs84, new(ProjectionMethod.Albers, lat, lon, eastingM, northingM) { Parallels = parallels });
}
