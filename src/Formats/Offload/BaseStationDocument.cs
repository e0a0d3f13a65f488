using Fleet.Formats.Binding;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;

namespace Fleet.Formats.Offload;

/// <summary>A listed base station.</summary>
internal class BaseStationDocument : SiteDocument
{
    [Between(0, 100_000), AlsoCalled("height", "mastHeightM")]
    public double HeightM { get; set; } = 20;

    /// <summary>Without a range, the base station reaches every client.</summary>
    [Positive(Limits.Metres), AlsoCalled("range")]
    public double? RangeM { get; set; }
}

/// <summary>A number of identical base stations, spread evenly over the area.</summary>
[Without(typeof(SiteDocument))]
internal sealed class BaseStationGenerator : BaseStationDocument
{
    [Between(0, Limits.BaseStations)]
    public required int Count { get; set; }
}
