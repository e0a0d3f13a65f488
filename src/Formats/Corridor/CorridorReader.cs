using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Routes;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Corridor;

/// <summary>Turns a corridor scenario into a mission: settles its route, then lays its nodes along it.</summary>
internal sealed class CorridorReader(CorridorDocument scenario, ScenarioContext context)
{
    public (CorridorMission Mission, CorridorMap Map) Read()
    {
        var policy = scenario.ChosenPolicy();
        if (scenario is { Altitude: not null, AltitudeM: not null })
        {
            throw scenario.At.Expected("altitudeM for a level flight, or altitude for a planned one", "both");
        }

        var (route, ground) = ReadRoute();
        var mission = new CorridorMission
        {
            Name = scenario.Name,
            Policy = policy,
            Seed = scenario.Seed,
            SlotS = scenario.SlotS,
            Clock = scenario.Clock,
            Origin = ground.Plane?.Origin,
            Airframe = scenario.Airframe?.Resolve(context) ?? Airframe.Hexacopter,
            LengthM = route?.LengthM ?? 0,
            Nodes = [],
            Altitude = scenario.Altitude?.ToLimits(),
            Radio = scenario.Radio.ToModel(),
            ControlRangeM = scenario.ControlRangeM,
            BatteryWh = scenario.BatteryWh,
            SkipUnreachable = scenario.SkipUnreachable,
        };
        mission = mission with { LevelAltitudeM = scenario.AltitudeM ?? mission.LevelAltitudeM };
        if (scenario.Nodes.Generate is { } generator)
        {
            mission = WithGenerated(mission, generator, route?.LengthM);
            return (mission, new CorridorMap(route ?? DueEast(mission.LengthM), new Dictionary<string, Point>()));
        }

        return route is null
            ? throw scenario.At.Expected("lengthM or route", "neither")
            : new NodeList(mission, route, ground, isStraight: scenario.Route is null).Read(Entries(), scenario.Nodes.At);
    }

    private static Route DueEast(double lengthM) => Route.Flat([default, new Point(lengthM, 0)]);

    private (Route? Route, ScenarioPlane Ground) ReadRoute() => (scenario.LengthM, scenario.Route) switch
    {
        (not null, not null) => throw scenario.At.Expected("lengthM or route", "both"),
        (null, { } route) => RouteReader.Read(route, scenario.Origin, context),
        (var lengthM, _) => (lengthM is null ? null : DueEast(lengthM.Value), new ScenarioPlane(scenario.Origin, [], [], context)),
    };

    private NodeDocument[] Entries() =>
        scenario.Nodes.Items(context, Limits.Nodes) is var entries && (entries.Length > 0 || scenario.Nodes.Source is null)
            ? entries
            : throw scenario.Nodes.At.Expected($"at least one node in {Wording.Quote(scenario.Nodes.Source.File!)}", "none");

    private CorridorMission WithGenerated(CorridorMission mission, NodeGenerator generator, double? lengthM)
    {
        CheckFit(generator, mission.Altitude is not null, lengthM);
        var widthM = generator.RangeM is var (minM, maxM) ? new Spread(2 * minM, 2 * maxM) : (Spread?)null;
        var drawn = (mission.Altitude, generator.SlackS) switch
        {
            (null, null) => PaperSetting.LookingBeforeCrossing(generator.Count, mission.Seed, lengthM, widthM, generator.UploadS),
            (null, var slackS) => PaperSetting.Offspeeding(
                generator.Count, mission.Seed, widthM, generator.UploadS, slackS, generator.ComputeS,
                generator.OverlapShare is { } overlap ? (lengthM!.Value, overlap) : null),
            (_, null) when widthM is null => PaperSetting.Assume(
                generator.Count, mission.Seed, lengthM, mission.Radio, generator.UploadS,
                generator.SpacingM, generator.CeilingM, generator.RangePerUploadMps),
            _ => throw generator.At.Expected(
                "no rangeM or slackS where altitude is planned", widthM is null ? "slackS" : "rangeM"),
        };
        return mission with
        {
            Nodes = drawn.Nodes,
            LengthM = lengthM ?? drawn.LengthM,
            Airframe = scenario.Airframe is null ? drawn.Airframe : mission.Airframe,
        };
    }

    // A field that the setting has no use for would otherwise be passed over in silence.
    private static void CheckFit(NodeGenerator generator, bool plansAltitude, double? lengthM)
    {
        var at = generator.At;
        var problem = generator switch
        {
            { SlackS: null } when (generator.ComputeS ?? generator.OverlapShare) is not null =>
                at.Expected("slackS beside computeS or overlapShare", "none"),
            { OverlapShare: not null, RangeM: not null } => at.Expected("rangeM or overlapShare", "both"),
            { OverlapShare: not null } when lengthM is null =>
                at.Expected("lengthM or route for overlapShare to divide", "neither"),
            { UploadS: not null, RangePerUploadMps: not null } => at.Expected("uploadS or rangePerUploadMps", "both"),
            not { SpacingM: null, CeilingM: null, RangePerUploadMps: null } when !plansAltitude =>
                at.Expected("\"altitude\" in the scenario for spacingM, ceilingM or rangePerUploadMps", "none"),
            _ => null,
        };
        if (problem is not null)
        {
            throw problem;
        }
    }
}
