using Fleet.Formats.Binding;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Hover;

/// <summary>The fields of a hover scenario. What is left out takes the default of <see cref="HoverMission"/>.</summary>
internal sealed class HoverDocument : ScenarioDocument
{
    public WeightsDocument Weights { get; set; } = new();

    public RadioDocument Radio { get; set; } = new();

    public HoverUavDocument Uav { get; set; } = new();

    /// <summary>Where generated devices and points are spread.</summary>
    public AreaDocument? Area { get; set; }

    public OriginDocument? Origin { get; set; }

    public ListOf<SiteDocument, PointGenerator, PointSource>? HoverPoints { get; set; }

    public required ListOf<DeviceDocument, DeviceGenerator> Devices { get; set; }

    internal override IReadOnlyList<string> Policies => HoverPolicies.Names;
}

internal sealed class WeightsDocument : Document
{
    private static readonly HoverWeights Defaults = new();

    [Between(0, 1e9)]
    public double Battery { get; set; } = Defaults.Battery;

    [Between(0, 1e9)]
    public double Hover { get; set; } = Defaults.Hover;
}

internal sealed class HoverUavDocument : Document
{
    private static readonly HoverUav Defaults = new();

    [Between(0.01, 100_000)]
    public double AltitudeM { get; set; } = Defaults.AltitudeM;

    [Between(0, AirframeDocument.MostPowerW)]
    public double HoverPowerW { get; set; } = Defaults.HoverPowerW;

    [Between(1e-6, AirframeDocument.MostPowerW)]
    public double ChargePowerW { get; set; } = Defaults.ChargePowerW;

    [Between(1, 1e13)]
    public double MaxCpuHz { get; set; } = Defaults.MaxCpuHz;

    [Between(0, 1e-9)]
    public double CpuCapacitance { get; set; } = Defaults.CpuCapacitance;

    public PlaceDocument? Start { get; set; }

    public AirframeChoice Airframe { get; set; } = AirframeChoice.Of(Defaults.Airframe);

    [Positive(1e9)]
    public double? BatteryWh { get; set; }
}

internal sealed class DeviceDocument : SiteDocument
{
    public const double BytesPerKB = 1e3;
    public const double MostKB = 1e9, MostCycles = 1e18, LongestS = 1e9, LeastEfficiency = 1e-6;

    [Between(0, MostKB)]
    public double DataKB { get; set; } = HoverDevice.DefaultDataBytes / BytesPerKB;

    [Between(0, MostCycles), AlsoCalled("cpuCycles")]
    public double Cycles { get; set; } = HoverDevice.DefaultCycles;

    [Between(0, LongestS), AlsoCalled("deadline")]
    public double? DeadlineS { get; set; }

    [Between(LeastEfficiency, 1), AlsoCalled("efficiency")]
    public double HarvestEfficiency { get; set; } = HoverDevice.DefaultHarvestEfficiency;
}

/// <summary>Devices drawn as in <see cref="HoverField"/>, which has the defaults.</summary>
internal sealed class DeviceGenerator : Document
{
    [Between(1, Limits.Devices)]
    public required int Count { get; set; }

    [Between(0, DeviceDocument.MostKB)]
    public Spread? DataKB { get; set; }

    [Between(0, DeviceDocument.MostCycles)]
    public Spread? Cycles { get; set; }

    [Between(0, DeviceDocument.LongestS)]
    public Spread? DeadlineS { get; set; }

    /// <summary>False gives the devices no deadlines, whatever <see cref="DeadlineS"/> is.</summary>
    public bool Deadlines { get; set; } = true;

    [Between(DeviceDocument.LeastEfficiency, 1)]
    public Spread? HarvestEfficiency { get; set; }
}

internal sealed class PointGenerator : Document
{
    [Between(1, Limits.HoverPoints)]
    public required int Count { get; set; }
}

internal sealed class PointSource : ListSource<SiteDocument, PointGenerator>
{
    /// <summary>How many points the planner may place.</summary>
    [Between(1, Limits.HoverPoints)]
    public int? Choose { get; set; }

    internal override IEnumerable<(string Name, bool Given)> Ways => [.. base.Ways, ("choose", Choose is not null)];
}
