using System.Text.Json.Nodes;
using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Missions;

namespace Fleet.Missions;

/// <summary>
/// One kind of mission. It joins the kind's scenario reader, its planner and its reports, so that callers need not know which
/// kind they have. To add a kind, derive a class from this one or from <see cref="PlannedKind"/>, and list it in
/// <see cref="All"/>.
/// </summary>
/// <remarks>A parameter named <c>outline</c> needs only the part of a mission that <see cref="Mission.Outline"/> keeps.</remarks>
internal abstract class MissionKind
{
    /// <summary>Every kind, in the order in which help, messages and the schema list them.</summary>
    public static IReadOnlyList<MissionKind> All { get; } = [new OffloadKind(), new CorridorKind(), new HoverKind()];

    /// <summary>The name of each kind in <see cref="All"/>.</summary>
    public static string[] AllNames => [.. All.Select(kind => kind.Name)];

    /// <summary>The value of <c>kind</c> in a scenario of this kind.</summary>
    public abstract string Name { get; }

    /// <summary>The <see cref="ScenarioDocument"/> that declares the fields of this kind's scenarios.</summary>
    public abstract Type DocumentType { get; }

    /// <summary>The names of the kind's policies, with the default first.</summary>
    public abstract IReadOnlyList<string> Policies { get; }

    /// <summary>The figures by which the kind's policies are compared. The first is the objective.</summary>
    public abstract IReadOnlyList<Metric> Metrics { get; }

    /// <summary>The text that <c>fleet init</c> writes: the scenario in <c>examples</c> that has the kind's name.</summary>
    public string Starter
    {
        get
        {
            using var text = new StreamReader(typeof(MissionKind).Assembly.GetManifestResourceStream($"{Name}.starter")!);
            return text.ReadToEnd();
        }
    }

    public static MissionKind Of(Mission mission) => All.Single(kind => kind.Name == mission.Kind);

    /// <summary>Finds a kind by its name.</summary>
    /// <param name="at">Where the name was written.</param>
    /// <exception cref="InputException">No kind has that name.</exception>
    public static MissionKind Of(string name, Location at) =>
        All.FirstOrDefault(kind => kind.Name == name) ?? throw at.Error(Wording.Unknown("kind", name, AllNames));

    /// <summary>A mission's result as users get it: the kind's own fields, and those that all kinds share.</summary>
    public static ResultDocument ReportOf(Mission mission, MissionResult result) => Of(mission).CreateReport(mission, result) with
    {
        Kind = mission.Kind,
        Name = mission.Name.Length > 0 ? mission.Name : null,
        Policy = mission.Policy,
        Digest = result.Digest,
        SlotMs = result.SlotMs,
    };

    /// <summary>The parts of a mission that do not move, on which its frames are drawn.</summary>
    public static SceneDocument SceneOf(Mission outline) => Of(outline).CreateScene(outline) with { Origin = outline.Origin };

    /// <summary>One slot as the event stream and the history show it.</summary>
    public static FrameDocument FrameOf(Mission outline, MissionFrame view) =>
        Of(outline).CreateFrame(outline, view) with { Slot = view.Slot, SlotMs = view.SlotMs };

    /// <summary>Reads and checks a scenario of this kind, and the files that it names.</summary>
    /// <exception cref="InputException">The scenario, or a file that it names, is wrong.</exception>
    public abstract Scenario Read(JsonObject scenario, Location at, ScenarioContext context);

    /// <summary>Says in one line what the mission holds.</summary>
    public abstract string Describe(Mission mission);

    /// <summary>Throws unless <see cref="Simulate"/> can add an upper bound to this mission's result.</summary>
    /// <param name="at">Where the bound was asked for.</param>
    public virtual void CheckBound(Mission mission, Location at) => throw at.Expected("an offload mission", $"a {Name} mission");

    /// <summary>Runs a scenario on the calling thread, without grains. The result is the one that the grains give.</summary>
    /// <param name="bound">Whether to add an upper bound. Call <see cref="CheckBound"/> first.</param>
    /// <exception cref="InfeasibleException">No plan meets the mission's limits.</exception>
    public abstract ResultDocument Simulate(Scenario scenario, bool bound, Action<string> warn, CancellationToken cancellation);

    /// <summary>Reads and checks a batch of live inputs.</summary>
    /// <exception cref="InputException">The batch is wrong, or the kind takes no inputs.</exception>
    public virtual MissionInput ReadInput(Mission outline, JsonNode? batch, Location at) =>
        throw at.Error($"a {Name} mission takes no inputs.");

    /// <summary>A fast path for <see cref="ReadInput"/>, which gives the same input from the batch's UTF-8 bytes.</summary>
    /// <returns>Null if the batch must go to <see cref="ReadInput"/>, as every wrong batch must.</returns>
    public virtual MissionInput? ScanInput(Mission outline, ReadOnlySpan<byte> batch) => null;

    /// <summary>Creates the kind's CSV traces in a folder, and writes their headers.</summary>
    public abstract TraceFiles StartTraces(Mission mission, OutputFolder folder);

    /// <summary>Fills in the kind's own fields for <see cref="ReportOf"/>.</summary>
    protected abstract ResultDocument CreateReport(Mission mission, MissionResult result);

    /// <summary>Fills in the kind's own fields for <see cref="SceneOf"/>.</summary>
    protected abstract SceneDocument CreateScene(Mission outline);

    /// <summary>Fills in the kind's own fields for <see cref="FrameOf"/>.</summary>
    protected abstract FrameDocument CreateFrame(Mission outline, MissionFrame view);
}
