using System.Globalization;
using System.Text.RegularExpressions;
using Fleet.Formats.Elevation.Projections;
using Fleet.Formats.Input;

namespace Fleet.Formats.Elevation.GeoTiff;

/// <summary>How a GeoTIFF's stored samples become metres above sea level.</summary>
/// <param name="NoData">The stored value that marks a void, or NaN.</param>
internal sealed partial record HeightScale(double StepM, double OffsetM, double NoData)
{
    // The EPSG vertical systems whose heights are not metres upward.
    private static readonly int[] InFeet = [5754, 6130, 6131, 6132, 8050, 8228];
    private static readonly int[] InUsFeet = [5702, 6360, 8052];
    private static readonly int[] OfDepth =
    [
        5336, 5612, 5614, 5706, 5715, 5734, 5739, 5789, 5831, 5861, 5862, 5863, 5864, 5865, 5866, 5867, 5873, 6357, 6358, 6359,
        7976, 8051, 8053, 8358, 9287, 9288, 9672,
    ];

    /// <param name="chosenUnitM">The unit that the scenario gives, which overrules the file's.</param>
    public static HeightScale Read(TiffDirectory directory, GeoKeys keys, MapSystem system, double? chosenUnitM, Location at)
    {
        var verticalSystem = keys.Code(GeoKey.VerticalSystem);
        if (OfDepth.Contains(verticalSystem ?? 0))
        {
            throw at.Expected("heights", $"depths, in EPSG:{verticalSystem}");
        }

        var band = BandMetadata(directory);
        var unitM = chosenUnitM ?? StatedUnitM(band, keys, at) ?? DefaultUnitM(system, at);
        var (scale, offset) = verticalSystem is null ? (1, 0) : ModelScale(directory);
        if (band.TryGetValue("scale", out var scaleText))
        {
            scale = NumberOf(scaleText, "scale", at);
        }

        if (band.TryGetValue("offset", out var offsetText))
        {
            offset = NumberOf(offsetText, "offset", at);
        }

        var noDataText = directory.Text(Tag.GdalNoData).Trim();
        var isFiniteNoData = noDataText.Length > 0 && !NotFinite().IsMatch(noDataText);
        return new HeightScale(scale * unitM, offset * unitM, isFiniteNoData ? NumberOf(noDataText, "nodata", at) : double.NaN);
    }

    /// <summary>Returns NaN for a void. A 32-bit sample marks one if it is the stated value, rounded.</summary>
    public double HeightM(double sample) => sample == NoData || sample == (float)NoData ? double.NaN : OffsetM + (StepM * sample);

    // The texts of GDAL's items for the band, by their role.
    private static Dictionary<string, string> BandMetadata(TiffDirectory directory) =>
        BandItem().Matches(directory.Text(Tag.GdalMetadata))
            .DistinctBy(item => item.Groups["role"].Value)
            .ToDictionary(item => item.Groups["role"].Value, item => item.Groups["text"].Value.Trim());

    // With a vertical system, the third axis of the pixel scale and of the tie point applies to the samples.
    private static (double Scale, double Offset) ModelScale(TiffDirectory directory) =>
        directory.Numbers(Tag.PixelScale) is [_, _, var scale and not 0]
        && directory.Numbers(Tag.TiePoints) is [_, _, var sample, _, _, var height, ..]
            ? (scale, height - (sample * scale))
            : (1, 0);

    private static double? StatedUnitM(Dictionary<string, string> band, GeoKeys keys, Location at)
    {
        var name = band.GetValueOrDefault("unittype", "");
        double? bandUnitM = name.ToLowerInvariant() switch
        {
            "" => null,
            "m" or "metre" or "metres" or "meter" or "meters" => 1,
            "ft" or "foot" or "feet" or "international foot" => MapSystem.FootM,
            "us survey foot" or "us-ft" or "ftus" or "foot_us" => MapSystem.UsFootM,
            _ => throw at.Expected("heights in metres or feet", $"the unit {Wording.Quote(name)}"),
        };
        double? systemUnitM = keys.Code(GeoKey.VerticalSystem) switch
        {
            null => null,
            { } code when InFeet.Contains(code) => MapSystem.FootM,
            { } code when InUsFeet.Contains(code) => MapSystem.UsFootM,
            _ => 1,
        };
        var keyUnitM = keys.UnitM(GeoKey.VerticalUnit, at) ?? systemUnitM;

        // The two feet differ by two millionths, which is no conflict.
        if (bandUnitM is not null && keyUnitM is not null && Math.Abs(bandUnitM.Value - keyUnitM.Value) > 1e-3)
        {
            throw at.Error($"it gives its heights in both metres and feet. {TerrainDocument.HowToChooseUnit}");
        }

        return bandUnitM ?? keyUnitM;
    }

    private static double DefaultUnitM(MapSystem system, Location at) => system.UnitM == 1
        ? 1
        : throw at.Error($"its map is not in metres, and it gives no unit for its heights. {TerrainDocument.HowToChooseUnit}");

    private static double NumberOf(string text, string what, Location at) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && !double.IsNaN(number)
            ? number
            : throw at.Expected($"a number as its {what}", Wording.Quote(text));

    [GeneratedRegex("""<Item [^<>]{0,200}\brole="(?<role>scale|offset|unittype)"[^<>]{0,200}>(?<text>[^<]*)<""")]
    private static partial Regex BandItem();

    [GeneratedRegex("nan|inf", RegexOptions.IgnoreCase)]
    private static partial Regex NotFinite();
}
