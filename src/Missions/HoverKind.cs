using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Exports;
using Fleet.Formats.Hover;
using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Hover;
using Fleet.Planning.Hover.Flying;
using Fleet.Planning.Missions;

namespace Fleet.Missions;

internal sealed class HoverKind : PlannedKind
{
    public override string Kind => HoverMission.KindName;

    public override IReadOnlyList<string> Policies => HoverPolicies.Names;

    public override IReadOnlyList<Metric> Metrics { get; } =
    [
        Metric.For<HoverReport>("objectiveJ", "Objective, J", Better.Lower, report => report.ObjectiveJ),
        Metric.For<HoverReport>("hoverS", "Hover time, s", Better.Lower, report => report.HoverS),
        Metric.For<HoverReport>("energyJ", "Energy, J", Better.Lower, report => report.EnergyJ),
        Metric.For<HoverReport>("batteryMarginWh", "Battery left, Wh", Better.Higher, report => report.Battery?.MarginWh),
        Metric.For<HoverReport>("gapShare", "Gap to the bound", Better.Lower, report => report.GapShare) with { IsDetail = true },
        Metric.For<HoverReport>("radiatedJ", "Charging, J", Better.Lower, report => report.RadiatedJ) with { IsDetail = true },
        Metric.For<HoverReport>("cpuJ", "Computing, J", Better.Lower, report => report.CpuJ) with { IsDetail = true },
    ];

    public override Scenario Read(JsonObject scenario, Location at, ScenarioContext context) =>
        new(new HoverReader(JsonBinder.Bind<HoverDocument>(scenario, at), context).Read());

    public override string Describe(Mission mission)
    {
        var hover = (HoverMission)mission;
        var points = hover.ChoosePoints is { } count
            ? $"up to {Wording.Count(count, "chosen hover point")}"
            : Wording.Count(hover.Points.Length, "hover point");
        var dataKB = hover.Devices.Sum(device => device.DataBytes) / DeviceDocument.BytesPerKB;
        return $"{Wording.Count(hover.Devices.Length, "device")} with {dataKB:#,0.###} KB, and {points} at {hover.Uav.AltitudeM} m";
    }

    public override MissionResult Plan(Mission mission, CancellationToken cancellation) =>
        HoverPlanner.Plan((HoverMission)mission, cancellation);

    public override FlightPath PathOf(Mission mission, MissionResult result, Action<string> warn) =>
        HoverPath.Of((HoverMission)mission, (HoverResult)result, warn);

    public override ResultDocument Report(Mission mission, MissionResult result) =>
        HoverReport.From((HoverMission)mission, (HoverResult)result);

    public override SceneDocument Scene(Mission outline) => HoverScene.From((HoverMission)outline);

    public override FrameDocument Show(Mission outline, MissionFrame view) => HoverFrameDocument.From((HoverFrame)view);

    public override TraceFiles StartTraces(Mission mission, OutputFolder folder) =>
        new HoverTraces((HoverMission)mission, folder);
}
