using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Corridor;
using Fleet.Formats.Elevation;
using Fleet.Formats.Exports;
using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Formats.Scenarios;
using Fleet.Missions.Exports;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Flying;
using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Corridor.Real;
using Fleet.Planning.Flight.Sorties;
using Fleet.Planning.Missions;

namespace Fleet.Missions;

/// <summary>Corridor missions: one UAV flies along a route and collects uploads from ground nodes, on the least energy.</summary>
internal sealed class CorridorKind : PlannedKind
{
    public override string Name => CorridorMission.KindName;

    public override Type DocumentType => typeof(CorridorDocument);

    public override IReadOnlyList<string> Policies => [.. CorridorPolicy.All.Select(policy => policy.Name)];

    public override IReadOnlyList<Metric> Metrics { get; } =
    [
        Metric.For<CorridorReport>("energyJ", "Energy, J", Better.Lower, report => report.EnergyJ),
        Metric.For<CorridorReport>("durationS", "Flight time, s", Better.Lower, report => report.DurationS),
        Metric.For<CorridorReport>(
            "roundTripMarginWh", "Left after landing, Wh", Better.Higher, report => report.Battery?.RoundTripMarginWh),
        Metric.For<CorridorReport>("batteryMarginWh", "Left by the work, Wh", Better.Higher, report => report.Battery?.MarginWh)
            with { IsDetail = true },

        // A node that the scenario skips as out of reach is no policy's fault, so it is counted apart from the missed ones.
        Metric.For<CorridorReport>("unreachableNodes", "Nodes out of reach", better: null, report => report.SkippedCount),
        Metric.For<CorridorReport>("missedNodes", "Missed nodes", Better.Lower, MissedByPolicy) with { IsShortfall = true },
    ];

    public override Scenario Read(JsonObject scenario, Location at, ScenarioContext context)
    {
        var document = JsonBinder.Bind<CorridorDocument>(scenario, at);
        var (mission, map) = new CorridorReader(document, context).Read();
        if (mission.FindFlaw() is { } flaw)
        {
            throw at.Error(flaw);
        }

        if (mission.Origin is not null && map.Route.ExtentM > Limits.PlaneRadiusM)
        {
            throw at.Field("origin").Expected(
                $"a corridor that stays within {Limits.PlaneRadiusM / 1000} km of it",
                $"one that goes {map.Route.ExtentM / 1000:N0} km away");
        }

        mission = MissionTerrain.AddTo(mission, map.Route, document.Terrain, context);
        return new Scenario(mission with { Map = map.Route.ToMap(new(map.Sites)) });
    }

    public override string Describe(Mission mission)
    {
        var corridor = (CorridorMission)mission;
        var nodes = Wording.Count(corridor.Nodes.Length, "node");
        var airframe = Wording.Printable(corridor.Airframe.Name);
        var altitude = corridor.Altitude is { } limits ? $"{limits.MinM} to {limits.MaxM}" : $"{corridor.LevelAltitudeM}";
        var skipped = corridor.Skipped.IsEmpty ? "" : $", and {corridor.Skipped.Length:N0} more out of reach";
        var ground = corridor.Conditions.Terrain is { } terrain ? $" above the ground of {terrain.Description}" : "";
        return $"{nodes} along {corridor.LengthM:N0} m, airframe {airframe}, at {altitude} m{ground}{skipped}";
    }

    public override MissionResult Plan(Mission mission, CancellationToken cancellation) =>
        CorridorPlanner.Plan((CorridorMission)mission, cancellation);

    public override Sortie SortieOf(Mission mission, MissionResult result) =>
        CorridorSortie.Of((CorridorMission)mission, (CorridorResult)result);

    public override FlightPath PathOf(
        Mission mission, MissionResult result, Action<string> warn, CancellationToken cancellation) =>
        CorridorPath.Of((CorridorMission)mission, (CorridorResult)result, warn, cancellation);

    public override MissionInput ReadInput(Mission outline, JsonNode? batch, Location at) =>
        JsonBinder.Bind<CorridorInputDocument>(batch, at).ToInput((CorridorMission)outline);

    public override TraceFiles StartTraces(Mission mission, OutputFolder folder) =>
        new CorridorTraces((CorridorMission)mission, folder);

    protected override ResultDocument CreateReport(Mission mission, MissionResult result)
    {
        var corridor = (CorridorMission)mission;
        var plan = (CorridorResult)result;
        return CorridorReport.From(corridor, plan, MultirotorCorridor.FlightOf(corridor, plan));
    }

    protected override SceneDocument CreateScene(Mission outline) => CorridorScene.From((CorridorMission)outline);

    protected override FrameDocument CreateFrame(Mission outline, MissionFrame view) =>
        CorridorFrameDocument.From((CorridorFrame)view);

    private static double? MissedByPolicy(CorridorReport report) => report.Missed.Length - (report.SkippedCount ?? 0);
}
