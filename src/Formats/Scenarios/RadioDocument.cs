using Fleet.Formats.Binding;
using Fleet.Planning.Radio;

namespace Fleet.Formats.Scenarios;

/// <summary>A radio link. Each kind of mission has its own defaults.</summary>
internal sealed class RadioDocument : Document
{
    [Between(1, 1e12)]
    public double? BandwidthHz { get; set; }

    [Positive(1e6)]
    public double? TransmitPowerW { get; set; }

    [Between(-300, 100)]
    public double? GainAt1mDb { get; set; }

    [Between(-300, 100)]
    public double? NoiseDbm { get; set; }

    /// <summary>Makes the link, and takes each field that the scenario leaves out from the defaults.</summary>
    internal RadioLink WithDefaults(RadioLink defaults) => new(
        BandwidthHz ?? defaults.BandwidthHz,
        TransmitPowerW ?? defaults.TransmitPowerW,
        GainAt1mDb ?? defaults.GainAt1mDb,
        NoiseDbm ?? defaults.NoiseDbm);
}
