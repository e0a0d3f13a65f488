using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Corridor;
using Fleet.Formats.Exports;
using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Flying;
using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Missions;

namespace Fleet.Missions;

internal sealed class CorridorKind : PlannedKind
{
    public override string Kind => CorridorMission.KindName;

    public override IReadOnlyList<string> Policies => [.. CorridorPolicy.All.Select(policy => policy.Name)];

    public override IReadOnlyList<Metric> Metrics { get; } =
    [
        Metric.For<CorridorReport>("energyJ", "Energy, J", Better.Lower, report => report.EnergyJ),
        Metric.For<CorridorReport>("durationS", "Flight time, s", Better.Lower, report => report.DurationS),
        Metric.For<CorridorReport>("batteryMarginWh", "Battery left, Wh", Better.Higher, report => report.Battery?.MarginWh),

        // A node that the scenario skips as out of reach is no policy's fault.
        Metric.For<CorridorReport>("unreachableNodes", "Nodes out of reach", null, report => report.SkippedCount),
        Metric.For<CorridorReport>(
            "missedNodes", "Missed nodes", Better.Lower, report => report.Missed.Length - (report.SkippedCount ?? 0))
            with { IsShortfall = true },
    ];

    public override Scenario Read(JsonObject scenario, Location at, ScenarioContext context)
    {
        var (mission, map) = new CorridorReader(JsonBinder.Bind<CorridorDocument>(scenario, at), context).Read();
        if (mission.Origin is not null && map.Route.ExtentM > Limits.PlaneM)
        {
            throw at.Field("origin").Expected(
                $"a corridor that stays within {Limits.PlaneM / 1000} km of it",
                $"one that goes {map.Route.ExtentM / 1000:N0} km away");
        }

        return new Scenario(mission with { Map = map.Route.ToMap(new(map.Sites)) });
    }

    public override string Describe(Mission mission)
    {
        var corridor = (CorridorMission)mission;
        var altitude = corridor.Altitude is { } limits ? $"{limits.MinM} to {limits.MaxM}" : $"{corridor.LevelAltitudeM}";
        return $"{Wording.Count(corridor.Nodes.Length, "node")} along {corridor.LengthM:N0} m, "
            + $"airframe {Wording.Printable(corridor.Airframe.Name)}, "
            + $"at {altitude} m{(corridor.Skipped.IsEmpty ? "" : $", and {corridor.Skipped.Length:N0} more out of reach")}";
    }

    public override MissionResult Plan(Mission mission, CancellationToken cancellation) =>
        CorridorPlanner.Plan((CorridorMission)mission, cancellation);

    public override FlightPath PathOf(Mission mission, MissionResult result, Action<string> warn) =>
        new CorridorPath((CorridorMission)mission, (CorridorResult)result, CorridorMap.Of((CorridorMission)mission)).Build(warn);

    public override ResultDocument Report(Mission mission, MissionResult result) =>
        CorridorReport.From((CorridorMission)mission, (CorridorResult)result);

    public override SceneDocument Scene(Mission outline) => CorridorScene.From((CorridorMission)outline);

    public override FrameDocument Show(Mission outline, MissionFrame view) => CorridorFrameDocument.From((CorridorFrame)view);

    public override MissionInput ReadInput(Mission outline, JsonNode? batch, Location at) =>
        JsonBinder.Bind<CorridorInputDocument>(batch, at).ToInput((CorridorMission)outline);

    public override TraceFiles StartTraces(Mission mission, OutputFolder folder) =>
        new CorridorTraces((CorridorMission)mission, folder);
}
