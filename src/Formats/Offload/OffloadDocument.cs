using Fleet.Formats.Binding;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Formats.Tables;
using Fleet.Formats.Traces;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload.Policies;
using Fleet.Planning.Radio;

namespace Fleet.Formats.Offload;

/// <summary>The fields of an offload scenario. Defaults are those of the experiments in Ye et al. 2022, "MUTAA".</summary>
internal sealed class OffloadDocument : ScenarioDocument
{
    public const int DefaultSlots = 100;
    public const double DefaultSideM = 300;

    // Every block answers every server, so beyond this many blocks it is their size that grows.
    public const int DefaultBlockSize = 65_536, MostDefaultBlocks = 16;

    public static readonly RadioLink DefaultRadio = new(BandwidthHz: 3e6, TransmitPowerW: 0.5, GainAt1mDb: -50, NoiseDbm: -80);

    internal override IReadOnlyList<string> Policies => OffloadPolicies.Names;

    [Between(1, Limits.Slots)]
    public int? Slots { get; set; }

    public AreaDocument? Area { get; set; }

    public OriginDocument? Origin { get; set; }

    public RadioDocument Radio { get; set; } = new();

    [Between(0, 10_000)]
    public double SeparationM { get; set; } = 5;

    [Between(1, 10_000)]
    public int LookaheadSlots { get; set; } = 5;

    [Between(1, int.MaxValue)]
    public int? ClientsPerGrain { get; set; }

    [Positive(86_400)]
    public double SilentAfterS { get; set; } = 3;

    [Between(0, 1e6)]
    public double EnergyWeightMBPerKJ { get; set; } = 0.2;

    public ListOf<UavDocument, UavGenerator> Uavs { get; set; } = new();

    public ListOf<BaseStationDocument, BaseStationGenerator> BaseStations { get; set; } = new();

    public ListOf<ClientDocument, ClientGenerator, ClientSource> Clients { get; set; } = new();

    public ListOf<TaskDocument, TaskGenerator>? Tasks { get; set; }

    /// <summary>The work that a client starts with unless it says otherwise.</summary>
    internal Spread FirstTaskMB => Tasks is null ? new(15, 30) : default;
}

internal class UavDocument : SiteDocument
{
    public const double DefaultMaxSpeedMps = 40;

    [Between(0, 100_000), AlsoCalled("altitude", "alt")]
    public double AltitudeM { get; set; } = 20;

    [Between(0.01, Limits.Metres), AlsoCalled("range")]
    public double RangeM { get; set; } = 50;

    [Between(0, AirframeDocument.FastestMps), AlsoCalled("maxSpeed")]
    public double? MaxSpeedMps { get; set; }

    public AirframeChoice Airframe { get; set; } = AirframeChoice.Of(Planning.Flight.Airframe.Rotary);

    [Positive(1e9)]
    public double? BatteryWh { get; set; }

    [Between(0, 0.9)]
    public double ReserveShare { get; set; } = 0.1;

    public bool Outside { get; set; }
}

[Without(typeof(SiteDocument))]
internal sealed class UavGenerator : UavDocument
{
    [Between(0, Limits.Uavs)]
    public required int Count { get; set; }
}

internal class BaseStationDocument : SiteDocument
{
    [Between(0, 100_000), AlsoCalled("height", "mastHeightM")]
    public double HeightM { get; set; } = 20;

    [Positive(Limits.Metres), AlsoCalled("range")]
    public double? RangeM { get; set; }
}

[Without(typeof(SiteDocument))]
internal sealed class BaseStationGenerator : BaseStationDocument
{
    [Between(0, Limits.BaseStations)]
    public required int Count { get; set; }
}

/// <summary>What listed and generated clients have in common.</summary>
internal abstract class WorkloadDocument : SiteDocument
{
    [Between(0, 100_000)]
    public Spread? TaskMB { get; set; }

    [Between(0, 10_000)]
    public Spread LocalMBps { get; set; } = new(0.05, 0.1);
}

internal sealed class ClientDocument : WorkloadDocument
{
    [Between(-1000, 1000), AlsoCalled("vx")]
    public double VxMps { get; set; }

    [Between(-1000, 1000), AlsoCalled("vy")]
    public double VyMps { get; set; }
}

[Without(typeof(SiteDocument))]
internal sealed class ClientGenerator : WorkloadDocument
{
    [Between(0, Limits.Clients)]
    public required int Count { get; set; }

    [Between(0, 1000)]
    public Spread SpeedMps { get; set; } = new(50 / 3.6, 90 / 3.6);
}

internal sealed class ClientSource : ListSource<ClientDocument, ClientGenerator>
{
    public Coordinates Coordinates { get; set; }

    public DateOrder DateOrder { get; set; }

    internal override DateOrder Dates => DateOrder;

    internal override IEnumerable<ColumnSpec> Known => [.. base.Known, TableTraceReader.Time];
}
