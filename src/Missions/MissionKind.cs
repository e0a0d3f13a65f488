using System.Text.Json.Nodes;
using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Missions;

namespace Fleet.Missions;

/// <summary>The files of one kind of mission: its scenario, its result and its traces.</summary>
internal abstract class MissionKind
{
    private static readonly MissionKind[] All =
    [
        new OffloadKind(),
        new CorridorKind(),
        new HoverKind(),
    ];

    public static string[] Kinds => [.. All.Select(format => format.Kind)];

    public abstract string Kind { get; }

    /// <summary>The default comes first.</summary>
    public abstract IReadOnlyList<string> Policies { get; }

    /// <summary>The figures by which its policies are compared. The first is what the kind aims at.</summary>
    public abstract IReadOnlyList<Metric> Metrics { get; }

    /// <summary>A scenario to start from.</summary>
    public string Starter
    {
        get
        {
            using var text = new StreamReader(typeof(MissionKind).Assembly.GetManifestResourceStream($"{Kind}.starter")!);
            return text.ReadToEnd();
        }
    }

    public static MissionKind Of(Mission mission) => All.Single(format => format.Kind == mission.Kind);

    public static MissionKind Of(string kind, Location at) =>
        All.FirstOrDefault(format => format.Kind == kind) ?? throw at.Error(Wording.Unknown("kind", kind, Kinds));

    /// <summary>A mission's result as users get it: the kind's own fields, and those that all kinds share.</summary>
    public static ResultDocument ReportOf(Mission mission, MissionResult result) => Of(mission).Report(mission, result) with
    {
        Kind = mission.Kind,
        Name = mission.Name.Length > 0 ? mission.Name : null,
        Policy = mission.Policy,
        Digest = result.Digest,
        SlotMs = result.SlotMs,
    };

    /// <summary>What stands still in a mission, for drawing its frames on.</summary>
    public static SceneDocument SceneOf(Mission outline) => Of(outline).Scene(outline) with { Origin = outline.Origin };

    public abstract Scenario Read(JsonObject scenario, Location at, ScenarioContext context);

    /// <summary>What the mission holds, in one line.</summary>
    public abstract string Describe(Mission mission);

    public abstract ResultDocument Report(Mission mission, MissionResult result);

    /// <summary>Refuses a mission to whose result <see cref="Simulate"/> can add no bound.</summary>
    public virtual void CheckBound(Mission mission, Location at) => throw at.Expected("an offload mission", $"a {Kind} mission");

    /// <summary>The result that the grains would give, on the calling thread and without them.</summary>
    /// <exception cref="InfeasibleException">No plan meets the mission's limits.</exception>
    public abstract ResultDocument Simulate(Scenario scenario, bool bound, Action<string> warn, CancellationToken cancellation);

    /// <summary>A slot as the event stream shows it.</summary>
    public static FrameDocument FrameOf(Mission outline, MissionFrame view) =>
        Of(outline).Show(outline, view) with { Slot = view.Slot, SlotMs = view.SlotMs };

    /// <summary>The kind's own part of a <see cref="FrameOf"/>.</summary>
    public abstract FrameDocument Show(Mission outline, MissionFrame view);

    /// <summary>The kind's own part of <see cref="MissionKind.SceneOf"/>.</summary>
    public abstract SceneDocument Scene(Mission outline);

    /// <summary>A batch of live inputs.</summary>
    public virtual MissionInput ReadInput(Mission outline, JsonNode? batch, Location at) =>
        throw at.Error($"a {Kind} mission takes no inputs.");

    /// <summary>What <see cref="ReadInput"/> would give, but faster. Null leaves the batch to it, errors included.</summary>
    public virtual MissionInput? ScanInput(Mission outline, ReadOnlySpan<byte> batch) => null;

    public abstract TraceFiles StartTraces(Mission mission, OutputFolder folder);
}
