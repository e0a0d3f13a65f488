using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Formats.Offload;
using Fleet.Formats.Results;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Bound;
using Fleet.Planning.Offload.Flying;
using Fleet.Planning.Offload.Policies;

namespace Fleet.Missions;

/// <summary>
/// Offload missions: UAVs and base stations compute the tasks of moving clients. Flight and allocation are decided slot by slot,
/// so there is no plan to export.
/// </summary>
internal sealed class OffloadKind : MissionKind
{
    // The upper bound is documented to be within this share of the optimum. A looser one gets a warning.
    private const double PromisedBoundGap = 0.005;

    public override string Name => OffloadMission.KindName;

    public override Type DocumentType => typeof(OffloadDocument);

    public override IReadOnlyList<string> Policies => OffloadPolicies.Names;

    public override IReadOnlyList<Metric> Metrics { get; } =
    [
        HigherIsBetter("processedMB", "Work, MB", report => report.ProcessedMB),
        HigherIsBetter("boundShare", "Share of the bound", report => report.ProcessedMB / report.UpperBoundMB),
        LowerIsBetter("energyJ", "Flight energy, J", report => report.EnergyJ),
        HigherIsBetter("workKBPerJ", "Work per joule, KB/J", report => 1000 * report.ProcessedMB / report.EnergyJ),
        HigherIsBetter("completionRate", "Completion rate", report => report.CompletionRate),
        HigherIsBetter("fairness", "Fairness", report => report.Fairness),
        LowerIsBetter("latencyP50S", "Median latency, s", report => report.LatencyS?.P50) with { IsDetail = true },
        LowerIsBetter("latencyP95S", "Latency p95, s", report => report.LatencyS?.P95),
        LowerIsBetter("latencyP99S", "Latency p99, s", report => report.LatencyS?.P99) with { IsDetail = true },
        LowerIsBetter("distanceM", "Distance flown, m", DistanceFlownM) with { IsDetail = true },
    ];

    /// <summary>An upper bound on the work that any allocation could have done on a given flight.</summary>
    /// <param name="flight">The state of every UAV, for each slot.</param>
    public static double BoundMB(Scenario scenario, List<UavState[]> flight, Action<string> warn, CancellationToken cancellation)
    {
        var bound = HindsightBound.Of((OffloadMission)scenario.Mission, scenario.ScheduledInputs, flight, cancellation);
        if (bound.UpperBytes > 1 + (bound.AttainableBytes * (1 + PromisedBoundGap)))
        {
            warn($"the bound holds, but may be up to {(bound.UpperBytes / bound.AttainableBytes) - 1:P1} above the optimum.");
        }

        return bound.UpperBytes / OffloadDocument.BytesPerMB;
    }

    public override Scenario Read(JsonObject scenario, Location at, ScenarioContext context)
    {
        var document = JsonBinder.Bind<OffloadDocument>(scenario, at);
        return new OffloadReader(document, context).Read();
    }

    public override string Describe(Mission mission)
    {
        var offload = (OffloadMission)mission;
        var clients = Wording.Count(offload.Clients.Count, "client");
        var uavs = Wording.Count(offload.Uavs.Length, "UAV");
        var baseStations = Wording.Count(offload.BaseStations.Length, "base station");
        var area = $"{offload.Area.WidthM:N0} by {offload.Area.HeightM:N0} m";
        var slots = Wording.Count(offload.Slots, "slot");
        return $"{clients}, {uavs} and {baseStations} in {area}, for {slots} of {offload.SlotS} s";
    }

    public override void CheckBound(Mission mission, Location at)
    {
        if (((OffloadMission)mission).HasArrivals)
        {
            throw at.Expected("a mission whose work is all there from the start", "tasks that arrive");
        }
    }

    public override ResultDocument Simulate(Scenario scenario, bool bound, Action<string> warn, CancellationToken cancellation)
    {
        var mission = (OffloadMission)scenario.Mission;
        var flight = new List<UavState[]>();
        Action<OffloadFrame>? recordFlight = bound ? frame => flight.Add(frame.Uavs) : null;
        var result = OffloadSimulation.Run(mission, scenario.ScheduledInputs, recordFlight, cancellation);
        var report = (OffloadReport)ReportOf(mission, result);
        return bound ? report with { UpperBoundMB = BoundMB(scenario, flight, warn, cancellation) } : report;
    }

    public override MissionInput ReadInput(Mission outline, JsonNode? batch, Location at) =>
        JsonBinder.Bind<LiveReportDocument>(batch, at).ToReport((OffloadMission)outline);

    public override MissionInput? ScanInput(Mission outline, ReadOnlySpan<byte> batch) =>
        LiveReportScanner.Scan(batch, (OffloadMission)outline);

    public override TraceFiles StartTraces(Mission mission, OutputFolder folder) =>
        new OffloadTraces((OffloadMission)mission, folder);

    protected override ResultDocument CreateReport(Mission mission, MissionResult result) =>
        OffloadReport.From((OffloadMission)mission, (OffloadResult)result);

    protected override SceneDocument CreateScene(Mission outline) => OffloadScene.From((OffloadMission)outline);

    protected override FrameDocument CreateFrame(Mission outline, MissionFrame view) =>
        OffloadFrameDocument.From((OffloadMission)outline, (OffloadView)view);

    private static double? DistanceFlownM(OffloadReport report) => report.Uavs.Sum(uav => uav.DistanceM);

    private static Metric HigherIsBetter(string name, string label, Func<OffloadReport, double?> figureOf) =>
        Metric.For(name, label, Better.Higher, figureOf);

    private static Metric LowerIsBetter(string name, string label, Func<OffloadReport, double?> figureOf) =>
        Metric.For(name, label, Better.Lower, figureOf);
}
