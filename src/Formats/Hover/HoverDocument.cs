using Fleet.Formats.Binding;
using Fleet.Formats.Elevation;
using Fleet.Formats.Geography;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Flight;
using Fleet.Planning.Hover;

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

    /// <summary>Where the UAV may hover. If this is left out, the planner chooses the points.</summary>
    public ListOf<SiteDocument, PointGenerator, PointSource>? HoverPoints { get; set; }

    public required ListOf<DeviceDocument, DeviceGenerator> Devices { get; set; }

    /// <summary>The autopilot that will fly it, whose limits then apply.</summary>
    public Autopilot? Autopilot { get; set; }

    public TerrainDocument? Terrain { get; set; }

    internal override IReadOnlyList<string> Policies => HoverPolicies.Names;

    internal FlightConditions ToConditions() => new()
    {
        AccelerationMps2 = Uav.AccelerationMps2,
        ClimbRateMps = Uav.ClimbRateMps,
        ClimbJPerM = Uav.ClimbJPerM,
        ReserveShare = Uav.ReserveShare,
        Wind = Wind?.ToWind(),
        Autopilot = Autopilot,
    };
}

/// <summary>The weights of the terms in the objective: see <see cref="HoverWeights"/>.</summary>
internal sealed class WeightsDocument : Document
{
    private static readonly HoverWeights Defaults = new();

    [Between(0, 1e9)]
    public double Battery { get; set; } = Defaults.Battery;

    [Between(0, 1e9)]
    public double Hover { get; set; } = Defaults.Hover;
}

/// <summary>The UAV of a hover mission, with its charger and its CPU.</summary>
internal sealed class HoverUavDocument : Document
{
    private static readonly HoverUav Defaults = new();

    [Between(0.01, 100_000)]
    public double AltitudeM { get; set; } = Defaults.AltitudeM;

    /// <summary>The height at which the UAV crosses between stops. It is at least <see cref="AltitudeM"/>.</summary>
    [Between(0.01, 100_000)]
    public double? TransitAltitudeM { get; set; }

    /// <summary>In calm air.</summary>
    [Between(0, AirframeDocument.MaxAllowedPowerW)]
    public double HoverPowerW { get; set; } = Defaults.HoverPowerW;

    [Between(1e-6, AirframeDocument.MaxAllowedPowerW)]
    public double ChargePowerW { get; set; } = Defaults.ChargePowerW;

    [Between(1, 1e13)]
    public double MaxCpuHz { get; set; } = Defaults.MaxCpuHz;

    /// <summary>The CPU draws this capacitance times the cube of its clock rate.</summary>
    [Between(0, 1e-9)]
    public double CpuCapacitance { get; set; } = Defaults.CpuCapacitance;

    /// <summary>Where the tour begins and ends. The default is the first stop.</summary>
    public PlaceDocument? Start { get; set; }

    public AirframeChoice Airframe { get; set; } = AirframeChoice.Of(Defaults.Airframe);

    [Positive(1e9)]
    public double? BatteryWh { get; set; }

    /// <summary>The share of the battery that should be left after landing.</summary>
    [Between(0, FlightLimitRanges.MaxReserveShare)]
    public double? ReserveShare { get; set; }

    /// <summary>The limit on horizontal acceleration. Without it, speed changes at once.</summary>
    [Between(FlightLimitRanges.MinAccelerationMps2, FlightLimitRanges.MaxAccelerationMps2)]
    public double? AccelerationMps2 { get; set; }

    /// <summary>The limit on vertical speed, up or down.</summary>
    [Between(FlightLimitRanges.MinClimbRateMps, FlightLimitRanges.MaxClimbRateMps)]
    public double? ClimbRateMps { get; set; }

    /// <summary>All the energy of a metre straight up or down.</summary>
    [Between(0, FlightLimitRanges.MaxClimbJPerM)]
    public double? ClimbJPerM { get; set; }
}
