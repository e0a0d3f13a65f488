using Fleet.Formats.Elevation.Projections;
using Fleet.Formats.Input;

namespace Fleet.Formats.Elevation.GeoTiff;

/// <summary>Reads a GeoTIFF's coordinate system from its keys. One that cannot be read rightly is refused by name.</summary>
internal sealed class GeoTiffSystem(GeoKeys keys, Location at)
{
    private const int ProjectedModel = 1;
    private const int GeographicModel = 2;
    private const int Greenwich = 8901;

    private string Citation => keys.Text(GeoKey.ProjectedCitation, GeoKey.Citation);

    private string MethodName => keys.Code(GeoKey.ProjectionMethod) switch
    {
        null => "",
        3 => "oblique Mercator",
        7 => "Mercator with a standard parallel",
        14 or 15 => "stereographic",
        17 => "equirectangular",
        24 => "sinusoidal",
        var code => $"GeoTIFF method {code}",
    };

    // GDAL writes "GCS Name = …|Datum = …|Ellipsoid = …" for a system that has no code.
    private string DatumName
    {
        get
        {
            const string Label = "Datum = ";
            var parts = keys.Text(GeoKey.GeographicCitation, GeoKey.Citation).Split('|');
            return Array.Find(parts, part => part.StartsWith(Label, StringComparison.Ordinal))?[Label.Length..] ?? parts[0];
        }
    }

    public MapSystem Read()
    {
        // ArcGIS describes web Mercator with the keys of the true Mercator, and only its name tells them apart.
        if (Citation.Contains("Web_Mercator", StringComparison.OrdinalIgnoreCase))
        {
            return EpsgSystems.Find(EpsgSystems.WebMercator)!;
        }

        return keys.Code(GeoKey.ModelType) switch
        {
            GeographicModel => new MapSystem(ReadDatum()),
            ProjectedModel => ReadProjected(),
            null when keys.Code(GeoKey.ProjectedSystem) is not null => ReadProjected(),
            null when Citation.Length == 0 => throw at.Expected(
                "a coordinate system", "none. If you know it, add it with gdal_translate -a_srs"),
            _ => throw Refusal("coordinate system", null, Citation),
        };
    }

    private static bool IsSound(MapProjection projection, double unitM) =>
        new[] { projection.OriginLat, projection.Parallels.First, projection.Parallels.Second }.All(lat => Math.Abs(lat) < 90)
        && Math.Abs(projection.OriginLon) <= 360
        && double.IsFinite(projection.EastingM + projection.NorthingM)
        && projection.Scale is > 0 and < 2
        && unitM is > 0 and <= 1000;

    private MapSystem ReadProjected()
    {
        var code = keys.Code(GeoKey.ProjectedSystem);
        var givenUnitM = keys.UnitM(GeoKey.LinearUnit, at) ?? keys.Number(GeoKey.LinearUnitSize);
        if (code is not null && EpsgSystems.Find(code.Value) is { } known)
        {
            return known with { UnitM = givenUnitM ?? known.UnitM };
        }

        var unitM = givenUnitM ?? 1;
        var projection = ReadProjection(unitM);
        if (projection is null || !IsSound(projection, unitM))
        {
            throw Refusal("projection", code, Citation is "" or "unknown" or "unnamed" ? MethodName : Citation);
        }

        return new MapSystem(ReadDatum(), projection, unitM);
    }

    private MapProjection? ReadProjection(double unitM)
    {
        switch (keys.Code(GeoKey.Projection))
        {
            case { } code and >= 16001 and <= 16060:
                return MapProjection.Utm(code - 16000, isSouth: false);
            case { } code and >= 16101 and <= 16160:
                return MapProjection.Utm(code - 16100, isSouth: true);
        }

        // Writers differ in which of the three kinds of origin they use for a method.
        var lat = keys.Number(GeoKey.FalseOriginLat, GeoKey.NaturalOriginLat, GeoKey.CentreLat) ?? 0;
        var lon = keys.Number(GeoKey.FalseOriginLon, GeoKey.NaturalOriginLon, GeoKey.CentreLon) ?? double.NaN;
        var eastingM = unitM * (keys.Number(GeoKey.FalseOriginEasting, GeoKey.FalseEasting) ?? 0);
        var northingM = unitM * (keys.Number(GeoKey.FalseOriginNorthing, GeoKey.FalseNorthing) ?? 0);
        var scale = keys.Number(GeoKey.NaturalOriginScale) ?? 1;
        var parallel = keys.Number(GeoKey.FirstParallel);
        var parallels = (parallel ?? double.NaN, keys.Number(GeoKey.SecondParallel) ?? parallel ?? double.NaN);
        MapProjection By(ProjectionMethod method) => new(method, lat, lon, eastingM, northingM, scale);

        return keys.Code(GeoKey.ProjectionMethod) switch
        {
            1 => By(ProjectionMethod.TransverseMercator),
            7 when lat == 0 && parallel is null or 0 => By(ProjectionMethod.Mercator),
            8 when scale == 1 => By(ProjectionMethod.LambertConformal) with { Parallels = parallels },
            9 => By(ProjectionMethod.LambertConformal) with { Parallels = (lat, lat) },
            10 when scale == 1 => By(ProjectionMethod.LambertAzimuthal),
            11 when scale == 1 => By(ProjectionMethod.Albers) with { Parallels = parallels },
            16 => By(ProjectionMethod.ObliqueStereographic),
            _ => null,
        };
    }

    private Datum ReadDatum()
    {
        var systemCode = keys.Code(GeoKey.GeographicSystem);
        var datumCode = keys.Code(GeoKey.Datum);
        var isInDegrees = keys.Code(GeoKey.AngularUnit) is null or 9102 or 9122;
        var isFromGreenwich = keys.Code(GeoKey.PrimeMeridian) is null or Greenwich
            && keys.Number(GeoKey.PrimeMeridianLon) is null or 0;
        var datum = Datum.OfSystem(systemCode ?? 0)
            ?? Datum.OfCode(datumCode ?? 0)
            ?? DescribedDatum(isNamed: (systemCode ?? datumCode) is not null);
        if (datum is null || !isInDegrees || !isFromGreenwich)
        {
            throw Refusal("datum", systemCode ?? datumCode, DatumName);
        }

        return datum;
    }

    // A datum that is not known can be used if the file gives its shift. One without a name needs only the modern ellipsoid.
    private Datum? DescribedDatum(bool isNamed)
    {
        var modern = Datum.Wgs84;
        var isModernByCode = keys.Code(GeoKey.Ellipsoid) is 7019 or 7030;
        var radiusM = isModernByCode ? modern.EquatorRadiusM : keys.Number(GeoKey.EquatorRadius);
        var inverseFlattening = isModernByCode
            ? modern.InverseFlattening
            : keys.Number(GeoKey.InverseFlattening) ?? (radiusM / (radiusM - keys.Number(GeoKey.PolarRadius)));
        if (radiusM is not (> 6.3e6 and < 6.4e6) || inverseFlattening is not (> 290 and < 310))
        {
            return null;
        }

        var shift = keys.Numbers(GeoKey.ToWgs84) switch
        {
            [var x, var y, var z] => new HelmertShift(x, y, z, 0, 0, 0, 0),
            [var x, var y, var z, var aboutX, var aboutY, var aboutZ, var ppm] => new(x, y, z, aboutX, aboutY, aboutZ, ppm),
            _ => null,
        };
        var isModern = radiusM == modern.EquatorRadiusM && Math.Abs(inverseFlattening.Value - modern.InverseFlattening) < 1e-3;
        if (shift is null)
        {
            return isModern && !isNamed ? modern : null;
        }

        var isNoShift = keys.Numbers(GeoKey.ToWgs84).All(value => value == 0);
        return isModern && isNoShift ? modern : new Datum(radiusM.Value, inverseFlattening.Value, shift);
    }

    private InputException Refusal(string what, int? code, string citation)
    {
        string[] names = [citation.Length > 0 ? Wording.Quote(citation) : "", code is null ? "" : $"EPSG:{code}"];
        var name = string.Join(", ", names.Where(part => part.Length > 0).DefaultIfEmpty("which has no name"));
        return at.Error($"Fleet cannot read its {what}, {name}. Convert the file with gdalwarp -t_srs EPSG:4326 -r bilinear.");
    }
}
