using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Elevation;
using Fleet.Formats.Exports;
using Fleet.Formats.Hover;
using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Formats.Scenarios;
using Fleet.Missions.Exports;
using Fleet.Planning.Flight.Sorties;
using Fleet.Planning.Hover;
using Fleet.Planning.Hover.Flying;
using Fleet.Planning.Missions;

namespace Fleet.Missions;

/// <summary>
/// Hover missions: one UAV tours hover points, where it charges ground devices by radio and computes their tasks.
/// </summary>
internal sealed class HoverKind : PlannedKind
{
    public override string Name => HoverMission.KindName;

    public override Type DocumentType => typeof(HoverDocument);

    public override IReadOnlyList<string> Policies => HoverPolicies.Names;

    public override IReadOnlyList<Metric> Metrics { get; } =
    [
        Metric.For<HoverReport>("objectiveJ", "Objective, J", Better.Lower, report => report.ObjectiveJ),
        Metric.For<HoverReport>("hoverS", "Hover time, s", Better.Lower, report => report.HoverS),
        Metric.For<HoverReport>("energyJ", "Energy, J", Better.Lower, report => report.EnergyJ),
        Metric.For<HoverReport>(
            "roundTripMarginWh", "Left after landing, Wh", Better.Higher, report => report.Battery?.RoundTripMarginWh),
        Metric.For<HoverReport>("batteryMarginWh", "Left by the work, Wh", Better.Higher, report => report.Battery?.MarginWh)
            with { IsDetail = true },
        Metric.For<HoverReport>("gapShare", "Gap to the bound", Better.Lower, report => report.GapShare) with { IsDetail = true },
        Metric.For<HoverReport>("radiatedJ", "Charging, J", Better.Lower, report => report.RadiatedJ) with { IsDetail = true },
        Metric.For<HoverReport>("cpuJ", "Computing, J", Better.Lower, report => report.CpuJ) with { IsDetail = true },
    ];

    public override Scenario Read(JsonObject scenario, Location at, ScenarioContext context)
    {
        var document = JsonBinder.Bind<HoverDocument>(scenario, at);
        var mission = new HoverReader(document, context).Read();
        return new Scenario(MissionTerrain.AddTo(mission, document.Terrain, context));
    }

    public override string Describe(Mission mission)
    {
        var hover = (HoverMission)mission;
        var devices = Wording.Count(hover.Devices.Length, "device");
        var points = hover.ChoosePoints is { } count
            ? $"up to {Wording.Count(count, "chosen hover point")}"
            : Wording.Count(hover.Points.Length, "hover point");
        var dataKB = hover.Devices.Sum(device => device.DataBytes) / DeviceDocument.BytesPerKB;
        var ground = hover.Conditions.Terrain is { } terrain ? $" above the ground of {terrain.Description}" : "";
        return $"{devices} with {dataKB:#,0.###} KB, and {points} at {hover.Uav.AltitudeM} m{ground}";
    }

    public override MissionResult Plan(Mission mission, CancellationToken cancellation) =>
        HoverPlanner.Plan((HoverMission)mission, cancellation);

    public override Sortie SortieOf(Mission mission, MissionResult result) =>
        HoverSortie.Of((HoverMission)mission, (HoverResult)result);

    public override FlightPath PathOf(
        Mission mission, MissionResult result, Action<string> warn, CancellationToken cancellation) =>
        HoverPath.Of((HoverMission)mission, (HoverResult)result, warn);

    public override TraceFiles StartTraces(Mission mission, OutputFolder folder) =>
        new HoverTraces((HoverMission)mission, folder);

    protected override ResultDocument CreateReport(Mission mission, MissionResult result)
    {
        var hover = (HoverMission)mission;
        var plan = (HoverResult)result;
        return HoverReport.From(hover, plan, HoverPath.FlightOf(hover, plan));
    }

    protected override SceneDocument CreateScene(Mission outline) => HoverScene.From((HoverMission)outline);

    protected override FrameDocument CreateFrame(Mission outline, MissionFrame view) => HoverFrameDocument.From((HoverFrame)view);
}
