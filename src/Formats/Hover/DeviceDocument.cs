using Fleet.Formats.Binding;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Hover;

/// <summary>A listed ground device, with the task that it uploads.</summary>
internal sealed class DeviceDocument : SiteDocument
{
    public const double BytesPerKB = 1e3;
    public const double MaxDataKB = 1e9;
    public const double MaxCycles = 1e18;
    public const double MaxDeadlineS = 1e9;
    public const double MinHarvestEfficiency = 1e-6;

    [Between(0, MaxDataKB)]
    public double DataKB { get; set; } = HoverDevice.DefaultDataBytes / BytesPerKB;

    /// <summary>The CPU cycles that it takes to process the data.</summary>
    [Between(0, MaxCycles), AlsoCalled("cpuCycles")]
    public double Cycles { get; set; } = HoverDevice.DefaultCycles;

    /// <summary>The time allowed from the start of the device's charge to the end of its computing.</summary>
    [Between(0, MaxDeadlineS), AlsoCalled("deadline")]
    public double? DeadlineS { get; set; }

    /// <summary>The share of the received power that the device can spend.</summary>
    [Between(MinHarvestEfficiency, 1), AlsoCalled("efficiency")]
    public double HarvestEfficiency { get; set; } = HoverDevice.DefaultHarvestEfficiency;
}

/// <summary>Devices drawn as in <see cref="HoverField"/>, which has the defaults.</summary>
internal sealed class DeviceGenerator : Document
{
    [Between(1, Limits.Devices)]
    public required int Count { get; set; }

    [Between(0, DeviceDocument.MaxDataKB)]
    public Spread? DataKB { get; set; }

    [Between(0, DeviceDocument.MaxCycles)]
    public Spread? Cycles { get; set; }

    [Between(0, DeviceDocument.MaxDeadlineS)]
    public Spread? DeadlineS { get; set; }

    /// <summary>False gives the devices no deadlines, whatever <see cref="DeadlineS"/> is.</summary>
    public bool Deadlines { get; set; } = true;

    [Between(DeviceDocument.MinHarvestEfficiency, 1)]
    public Spread? HarvestEfficiency { get; set; }
}
