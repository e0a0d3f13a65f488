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

internal sealed class OffloadKind : MissionKind
{
    private const double PromisedBoundGap = 0.005;

    public override string Kind => OffloadMission.KindName;

    public override IReadOnlyList<string> Policies => OffloadPolicies.Names;

    public override IReadOnlyList<Metric> Metrics { get; } =
    [
        Higher("processedMB", "Work, MB", report => report.ProcessedMB),
        Higher("boundShare", "Share of the bound", report => report.ProcessedMB / report.UpperBoundMB),
        Lower("energyJ", "Flight energy, J", report => report.EnergyJ),
        Higher("workKBPerJ", "Work per joule, KB/J", report => 1000 * report.ProcessedMB / report.EnergyJ),
        Higher("completionRate", "Completion rate", report => report.CompletionRate),
        Higher("fairness", "Fairness", report => report.Fairness),
        Lower("latencyP50S", "Median latency, s", report => report.LatencyS?.P50) with { IsDetail = true },
        Lower("latencyP95S", "Latency p95, s", report => report.LatencyS?.P95),
        Lower("latencyP99S", "Latency p99, s", report => report.LatencyS?.P99) with { IsDetail = true },
        Lower("distanceM", "Distance flown, m", report => report.Uavs.Sum(uav => uav.DistanceM)) with { IsDetail = true },
    ];

    public override void CheckBound(Mission mission, Location at)
    {
        if (((OffloadMission)mission).HasArrivals)
        {
            throw at.Expected("a mission whose work is all there from the start", "tasks that arrive");
        }
    }

    /// <summary>The most work that any allocation could have done on a flight.</summary>
    public static double BoundMB(Scenario scenario, List<UavState[]> flight, Action<string> warn, CancellationToken cancellation)
    {
        var bound = HindsightBound.Of((OffloadMission)scenario.Mission, scenario.ScheduledInputs, flight, cancellation);
        if (bound.UpperBytes > 1 + (bound.AttainableBytes * (1 + PromisedBoundGap)))
        {
            warn($"the bound holds, but may be up to {(bound.UpperBytes / bound.AttainableBytes) - 1:P1} above the optimum.");
        }

        return bound.UpperBytes / 1e6;
    }

    public override ResultDocument Simulate(Scenario scenario, bool bound, Action<string> warn, CancellationToken cancellation)
    {
        var flight = new List<UavState[]>();
        var result = OffloadSimulation.Run(
            (OffloadMission)scenario.Mission, scenario.ScheduledInputs, bound ? frame => flight.Add(frame.Uavs) : null, cancellation);
        var report = (OffloadReport)MissionKind.ReportOf(scenario.Mission, result);
        return bound ? report with { UpperBoundMB = BoundMB(scenario, flight, warn, cancellation) } : report;
    }

    public override Scenario Read(JsonObject scenario, Location at, ScenarioContext context) =>
        new OffloadReader(JsonBinder.Bind<OffloadDocument>(scenario, at), context).Read();

    public override string Describe(Mission mission)
    {
        var offload = (OffloadMission)mission;
        return $"{Wording.Count(offload.Clients.Count, "client")}, {Wording.Count(offload.Uavs.Length, "UAV")} and "
            + $"{Wording.Count(offload.BaseStations.Length, "base station")} in {offload.Area.WidthM:N0} by {offload.Area.HeightM:N0} m, "
            + $"for {Wording.Count(offload.Slots, "slot")} of {offload.SlotS} s";
    }

    public override ResultDocument Report(Mission mission, MissionResult result) =>
        OffloadReport.From((OffloadMission)mission, (OffloadResult)result);

    public override SceneDocument Scene(Mission outline) => OffloadScene.From((OffloadMission)outline);

    public override FrameDocument Show(Mission outline, MissionFrame view) =>
        OffloadFrameDocument.From((OffloadMission)outline, (OffloadView)view);

    public override MissionInput ReadInput(Mission outline, JsonNode? batch, Location at) =>
        JsonBinder.Bind<LiveReportDocument>(batch, at).ToReport((OffloadMission)outline);

    public override MissionInput? ScanInput(Mission outline, ReadOnlySpan<byte> batch) =>
        LiveReportScanner.Scan(batch, (OffloadMission)outline);

    public override TraceFiles StartTraces(Mission mission, OutputFolder folder) =>
        new OffloadTraces((OffloadMission)mission, folder);

    private static Metric Higher(string name, string label, Func<OffloadReport, double?> of) =>
        Metric.For(name, label, Better.Higher, of);

    private static Metric Lower(string name, string label, Func<OffloadReport, double?> of) =>
        Metric.For(name, label, Better.Lower, of);
}
