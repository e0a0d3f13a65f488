using Fleet.Formats.Elevation.Projections;
using Fleet.Formats.Input;

namespace Fleet.Formats.Elevation.GeoTiff;

/// <summary>The numbers of the GeoTIFF keys that are read (OGC 19-008r4).</summary>
internal enum GeoKey
{
    ModelType = 1024,
    RasterType = 1025,
    Citation = 1026,
    GeographicSystem = 2048,
    GeographicCitation = 2049,
    Datum = 2050,
    PrimeMeridian = 2051,
    AngularUnit = 2054,
    Ellipsoid = 2056,
    EquatorRadius = 2057,
    PolarRadius = 2058,
    InverseFlattening = 2059,
    PrimeMeridianLon = 2061,
    ToWgs84 = 2062,
    ProjectedSystem = 3072,
    ProjectedCitation = 3073,
    Projection = 3074,
    ProjectionMethod = 3075,
    LinearUnit = 3076,
    LinearUnitSize = 3077,
    FirstParallel = 3078,
    SecondParallel = 3079,
    NaturalOriginLon = 3080,
    NaturalOriginLat = 3081,
    FalseEasting = 3082,
    FalseNorthing = 3083,
    FalseOriginLon = 3084,
    FalseOriginLat = 3085,
    FalseOriginEasting = 3086,
    FalseOriginNorthing = 3087,
    CentreLon = 3088,
    CentreLat = 3089,
    NaturalOriginScale = 3092,
    VerticalSystem = 4096,
    VerticalUnit = 4099,
}

/// <summary>The keys that say where on Earth a GeoTIFF's coordinates are.</summary>
internal sealed class GeoKeys
{
    private const int UserDefined = 32767;

    // The header and each key are four numbers: the key, the tag that holds its values, their count, and the first one's index.
    private const int EntryLength = 4;

    private readonly Dictionary<GeoKey, ReadOnlyMemory<double>> _numbers = [];
    private readonly Dictionary<GeoKey, ReadOnlyMemory<char>> _texts = [];

    /// <exception cref="InvalidDataException">A key points outside its tag.</exception>
    public GeoKeys(TiffDirectory directory)
    {
        var entries = directory.Numbers(Tag.GeoKeys);
        var numbers = directory.Numbers(Tag.GeoNumbers);
        var text = directory.Text(Tag.GeoText);
        for (var start = EntryLength; start + EntryLength <= entries.Length; start += EntryLength)
        {
            var key = (GeoKey)entries[start];
            var count = (int)entries[start + 2];
            var first = (int)entries[start + 3];
            switch ((Tag)entries[start + 1])
            {
                case Tag.GeoText when first >= 0 && count >= 0 && first <= text.Length:
                    _texts[key] = text.AsMemory(first, Math.Min(count, text.Length - first));
                    break;
                case Tag.GeoNumbers when first >= 0 && count >= 0 && first <= numbers.Length - count:
                    _numbers[key] = numbers.AsMemory(first, count);
                    break;
                case 0:
                    _numbers[key] = entries.AsMemory(start + 3, 1);
                    break;
                default:
                    throw new InvalidDataException();
            }
        }
    }

    /// <summary>A key's code, or null if the key is missing, undefined or user-defined.</summary>
    public int? Code(GeoKey key) => Number(key) is { } code and not (0 or UserDefined) ? (int)code : null;

    /// <summary>The value of the first of some keys that the file has.</summary>
    public double? Number(params GeoKey[] keys) => keys.SelectMany(Numbers).Cast<double?>().FirstOrDefault();

    public double[] Numbers(GeoKey key) => _numbers.GetValueOrDefault(key).ToArray();

    /// <summary>The first of some keys' texts that the file has, or "".</summary>
    public string Text(params GeoKey[] keys) =>
        keys.Select(key => _texts.GetValueOrDefault(key).ToString().TrimEnd('|')).FirstOrDefault(text => text.Length > 0) ?? "";

    /// <summary>The length of the unit that a key names, or null if it names none.</summary>
    public double? UnitM(GeoKey key, Location at) => Code(key) switch
    {
        null => null,
        9001 => 1,
        9002 => MapSystem.FootM,
        9003 => MapSystem.UsFootM,
        var code => throw at.Expected("metres or feet", $"the unit EPSG:{code}"),
    };
}
