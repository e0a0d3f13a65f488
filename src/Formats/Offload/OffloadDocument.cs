using Fleet.Formats.Binding;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload.Policies;
using Fleet.Planning.Radio;

namespace Fleet.Formats.Offload;

/// <summary>The fields of an offload scenario. Defaults are those of the experiments in Ye et al. 2022, "MUTAA".</summary>
internal sealed class OffloadDocument : ScenarioDocument
{
    public const double BytesPerMB = 1e6;
    public const int DefaultSlots = 100;
    public const double DefaultSideM = 300;

    /// <summary>The least default for <see cref="ClientsPerGrain"/>.</summary>
    public const int DefaultBlockSize = 65_536;

    /// <summary>Every block answers every server, so by default the blocks grow in size rather than pass this number.</summary>
    public const int MaxDefaultBlocks = 16;

    public static readonly RadioLink DefaultRadio = new(BandwidthHz: 3e6, TransmitPowerW: 0.5, GainAt1mDb: -50, NoiseDbm: -80);

    internal override IReadOnlyList<string> Policies => OffloadPolicies.Names;

    /// <summary>The default is <see cref="DefaultSlots"/>, or the length of the clients' trace.</summary>
    [Between(1, Limits.Slots)]
    public int? Slots { get; set; }

    public AreaDocument? Area { get; set; }

    public OriginDocument? Origin { get; set; }

    public RadioDocument Radio { get; set; } = new();

    /// <summary>The least distance over the ground between two UAVs.</summary>
    [Between(0, 10_000)]
    public double SeparationM { get; set; } = 5;

    /// <summary>How many slots of flight a UAV plans at once, in the paper's policies.</summary>
    [Between(1, 10_000)]
    public int LookaheadSlots { get; set; } = 5;

    /// <summary>The size of a block of clients. It changes the speed of a run, and not its result.</summary>
    [Between(1, int.MaxValue)]
    public int? ClientsPerGrain { get; set; }

    /// <summary>How long an outside UAV may go without a report before it counts as lost.</summary>
    [Positive(86_400)]
    public double SilentAfterS { get; set; } = 3;

    /// <summary>The work that a kilojoule of flight must bring for the <c>auto</c> policy to spend it.</summary>
    [Between(0, 1e6)]
    public double EnergyWeightMBPerKJ { get; set; } = 0.2;

    public ListOf<UavDocument, UavGenerator> Uavs { get; set; } = new();

    public ListOf<BaseStationDocument, BaseStationGenerator> BaseStations { get; set; } = new();

    public ListOf<ClientDocument, ClientGenerator, ClientSource> Clients { get; set; } = new();

    /// <summary>Tasks that arrive during the mission.</summary>
    public ListOf<TaskDocument, TaskGenerator>? Tasks { get; set; }

    /// <summary>The work that a client starts with unless it says otherwise. It is none if tasks arrive.</summary>
    internal Spread FirstTaskMB => Tasks is null ? new(15, 30) : default;
}
