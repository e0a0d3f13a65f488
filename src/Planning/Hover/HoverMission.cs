using System.Collections.Immutable;
using Fleet.Planning.Fleets;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Hover;

/// <summary>
/// One UAV charges battery-less devices from hover points, receives their data and computes on it.
/// The defaults here are those of Du et al. 2019, unless a comment says otherwise.
/// </summary>
[GenerateSerializer, Immutable, Alias("hover-mission")]
internal sealed record HoverMission : Mission
{
    public const string KindName = "hover";

    private const long BaseLoad = 1000;
    private const long LoadPerDevice = 10;

    public static RadioLink DefaultRadio { get; } = new(BandwidthHz: 10e6, TransmitPowerW: 0.2, GainAt1mDb: -30, NoiseDbm: -60);

    public override string Kind => KindName;

    [Id(0)]
    public HoverWeights Weights { get; init; } = new();

    /// <summary>The devices' uplink. Its gain also carries the charging power down.</summary>
    [Id(1)]
    public RadioLink Radio { get; init; } = DefaultRadio;

    [Id(2)]
    public HoverUav Uav { get; init; } = new();

    [Id(3)]
    public required ImmutableArray<HoverDevice> Devices { get; init; }

    /// <summary>Where the UAV may hover. Empty when <see cref="ChoosePoints"/> is set.</summary>
    [Id(4)]
    public ImmutableArray<HoverPoint> Points { get; init; } = [];

    /// <summary>How many hover points the planner may place, if the scenario leaves that to it.</summary>
    [Id(5)]
    public int? ChoosePoints { get; init; }

    /// <summary>What the paper leaves out of the flight. A record of database format 1 may have none stored.</summary>
    [Id(6)]
    public FlightConditions Conditions
    {
        get => field ?? FlightConditions.None;
        init;
    }

    /// <summary>Whether the tour is flown as an aircraft would fly it, and not level at one speed as in the paper.</summary>
    public bool IsReal => Conditions.IsReal || Uav.TransitAltitudeM is not null;

    /// <summary>The height above the ground at which the UAV crosses between stops.</summary>
    public double TransitAltitudeM => IsReal
        ? Uav.TransitAltitudeM ?? Math.Max(Uav.AltitudeM, HoverUav.DefaultTransitAltitudeM)
        : Uav.AltitudeM;

    /// <summary>
    /// The power drawn at a stop. Holding a place in wind is flight at the wind's speed, so the UAV's calm figure is scaled
    /// as its airframe's power is.
    /// </summary>
    public double HoverPowerW => Conditions.Wind is { SpeedMps: > 0 and var windMps }
        ? Uav.HoverPowerW * Uav.Airframe.PowerW(windMps) / Uav.Airframe.PowerW(0)
        : Uav.HoverPowerW;

    public override long Load
    {
        get
        {
            var pointCount = ChoosePoints ?? Points.Length;
            return BaseLoad + (Devices.Length * (LoadPerDevice + pointCount)) + (Conditions.Terrain?.Load ?? 0);
        }
    }

    public override bool Suits(FleetUav uav, int uavIndex) => uav.Airframe.CanHover;

    public override Mission FlownBy(UavAssignment assignment)
    {
        var assigned = assignment.Uavs[0];
        var uav = Uav with
        {
            Airframe = assigned.Airframe,
            BatteryWh = assigned.ChargeJ is { } chargeJ ? chargeJ / Energy.JPerWh : null,
            Start = assigned.HomeIn(this) ?? Uav.Start,
        };
        return this with { Uav = uav };
    }
}

/// <summary>What a joule counts for in the objective, by where it goes. Either may be 0.</summary>
[GenerateSerializer, Immutable, Alias("hover-weights")]
internal sealed record HoverWeights
{
    /// <summary>The weight of the energy for computing and charging.</summary>
    [Id(0)]
    public double Battery { get; init; } = 1;

    /// <summary>The weight of the energy for hovering.</summary>
    [Id(1)]
    public double Hover { get; init; } = 0.01;
}

/// <summary>The UAV of a hover mission, with its charger and its CPU.</summary>
[GenerateSerializer, Immutable, Alias("hover-uav")]
internal sealed record HoverUav
{
    /// <summary>Above most trees and local power lines. The paper has no such height.</summary>
    public const double DefaultTransitAltitudeM = 30;

    [Id(0)]
    public double AltitudeM { get; init; } = 5;

    /// <summary>In calm air.</summary>
    [Id(1)]
    public double HoverPowerW { get; init; } = 59.2;

    /// <summary>What the antenna radiates while it charges a device.</summary>
    [Id(2)]
    public double ChargePowerW { get; init; } = 100;

    [Id(3)]
    public double MaxCpuHz { get; init; } = 0.5e9;

    /// <summary>The CPU draws this times the cube of its clock, in watts.</summary>
    [Id(4)]
    public double CpuCapacitance { get; init; } = 1e-26;

    /// <summary>Where the tour begins and ends. Without it, that is the first stop.</summary>
    [Id(5)]
    public Point? Start { get; init; }

    /// <summary>Prices the flights between points, which the paper leaves out.</summary>
    [Id(6)]
    public Airframe Airframe { get; init; } = Airframe.Rotary;

    /// <summary>Null if the battery is not given, in which case it is not checked.</summary>
    [Id(7)]
    public double? BatteryWh { get; init; }

    /// <summary>Null if it is not given: see <see cref="HoverMission.TransitAltitudeM"/>.</summary>
    [Id(8)]
    public double? TransitAltitudeM { get; init; }

    public double CpuPowerW(double cpuHz) => CpuCapacitance * cpuHz * cpuHz * cpuHz;
}

/// <summary>A device on the ground that has no battery, with data to upload and work to be done on that data.</summary>
[GenerateSerializer, Immutable, Alias("hover-device")]
internal sealed record HoverDevice
{
    public const double DefaultDataBytes = 50e3;

    /// <summary>The paper gives no cycle count. This is 1,000 for each bit of the default data.</summary>
    public const double DefaultCycles = 4e8;

    /// <summary>The paper gives no efficiency, so this is Fleet's own.</summary>
    public const double DefaultHarvestEfficiency = 0.8;

    [Id(0)]
    public required string Id { get; init; }

    [Id(1)]
    public required Point Place { get; init; }

    [Id(2)]
    public double DataBytes { get; init; } = DefaultDataBytes;

    /// <summary>The CPU cycles that the UAV spends on the device's data.</summary>
    [Id(3)]
    public double Cycles { get; init; } = DefaultCycles;

    /// <summary>The longest time from the start of its charge to the end of its computing, if there is a limit.</summary>
    [Id(4)]
    public double? DeadlineS { get; init; }

    /// <summary>The share of the power that reaches the device which it can spend: above 0, and at most 1.</summary>
    [Id(5)]
    public double HarvestEfficiency { get; init; } = DefaultHarvestEfficiency;
}

/// <summary>A named place above which the UAV may hover.</summary>
[GenerateSerializer, Immutable, Alias("hover-point")]
internal sealed record HoverPoint([property: Id(0)] string Id, [property: Id(1)] Point Place)
{
    /// <summary>Names the places p1, p2 and so on.</summary>
    public static ImmutableArray<HoverPoint> Numbered(IEnumerable<Point> places) =>
        [.. places.Select((place, index) => new HoverPoint($"p{index + 1}", place))];
}
