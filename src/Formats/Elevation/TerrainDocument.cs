using Fleet.Formats.Binding;
using Fleet.Formats.Elevation.Projections;

namespace Fleet.Formats.Elevation;

/// <summary>The unit of a map's heights.</summary>
internal enum HeightUnit
{
    Metre,
    Foot,
    UsFoot,
}

/// <summary>The map of the ground's height. With it, altitudes are above the ground.</summary>
internal sealed class TerrainDocument : Document
{
    public const string HowToChooseUnit =
        "Add \"heightUnit\": \"metre\", \"foot\" or \"us-foot\" beside \"file\" in the scenario.";

    /// <summary>A GeoTIFF, an SRTM tile, or a folder of them.</summary>
    public required string File { get; set; }

    /// <summary>The unit of a GeoTIFF's heights. It overrules the one that the file gives.</summary>
    public HeightUnit? HeightUnit { get; set; }

    internal double? HeightUnitM => HeightUnit switch
    {
        null => null,
        Elevation.HeightUnit.Foot => MapSystem.FootM,
        Elevation.HeightUnit.UsFoot => MapSystem.UsFootM,
        _ => 1,
    };
}
