using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Routes;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Corridor;

/// <summary>Turns a corridor scenario into a mission: reads its route, then lays its nodes along it.</summary>
internal sealed class CorridorReader(CorridorDocument scenario, ScenarioContext context)
{
    /// <summary>
    /// Returns the mission, and beside it the map that its <see cref="CorridorMission.Map"/> is to be made from.
    /// </summary>
    public (CorridorMission Mission, CorridorMap Map) Read()
    {
        var policy = scenario.ChosenPolicy();
        if (scenario is { Altitude: not null, AltitudeM: not null })
        {
            throw scenario.At.Expected("altitudeM for a level flight, or altitude for a planned one", "both");
        }

        var (route, plane) = ReadRoute();
        var mission = new CorridorMission
        {
            Name = scenario.Name,
            Policy = policy,
            Seed = scenario.Seed,
            SlotS = scenario.SlotS,
            Clock = scenario.Clock,
            Origin = plane.Plane?.Origin,
            Airframe = scenario.Airframe?.Resolve(context) ?? Airframe.Hexacopter,
            LengthM = route?.LengthM ?? 0,
            Nodes = [],
            Altitude = scenario.Altitude?.ToLimits(),
            Radio = scenario.Radio.ToModel(),
            ControlRangeM = scenario.ControlRangeM,
            BatteryWh = scenario.BatteryWh,
            SkipUnreachable = scenario.SkipUnreachable,
            Conditions = scenario.ToConditions(),
            RouteToleranceM = scenario.RouteToleranceM,
        };
        if (scenario.AltitudeM is { } altitudeM)
        {
            mission = mission with { LevelAltitudeM = altitudeM };
        }

        if (scenario.Nodes.Generate is { } generator)
        {
            mission = WithGeneratedNodes(mission, generator, route?.LengthM);
            return (mission, new CorridorMap(route ?? DueEast(mission.LengthM), new Dictionary<string, Point>()));
        }

        if (route is null)
        {
            throw scenario.At.Expected("lengthM or route", "neither");
        }

        var nodeReader = new NodeReader(mission, route, plane, isStraight: scenario.Route is null);
        return nodeReader.Read(NodeEntries(), scenario.Nodes.At);
    }

    private static Route DueEast(double lengthM) => Route.Flat([default, new Point(lengthM, 0)]);

    /// <summary>Draws a mission in the setting of the paper that the scenario's fields ask for.</summary>
    private static CorridorMission DrawSetting(CorridorMission mission, NodeGenerator generator, double? lengthM)
    {
        if (mission.Altitude is not null)
        {
            return PaperSetting.Assume(
                generator.Count, mission.Seed, lengthM, mission.Radio, generator.UploadS,
                generator.SpacingM, generator.CeilingM, generator.RangePerUploadMps);
        }

        // A scenario gives a range to either side of its node, and the settings take its whole width.
        Spread? widthM = generator.RangeM is { } rangeM ? new Spread(2 * rangeM.Min, 2 * rangeM.Max) : null;
        if (generator.SlackS is null)
        {
            return PaperSetting.LookingBeforeCrossing(generator.Count, mission.Seed, lengthM, widthM, generator.UploadS);
        }

        return PaperSetting.Offspeeding(
            generator.Count, mission.Seed, widthM, generator.UploadS, generator.SlackS, generator.ComputeS,
            generator.OverlapShare is { } overlapShare ? (lengthM!.Value, overlapShare) : null);
    }

    /// <summary>The route is null if the scenario gives neither a route nor a length, as it may for generated nodes.</summary>
    private (Route? Route, ScenarioPlane Plane) ReadRoute()
    {
        if (scenario.LengthM is not null && scenario.Route is not null)
        {
            throw scenario.At.Expected("lengthM or route", "both");
        }

        if (scenario.Route is not null)
        {
            return RouteReader.Read(scenario.Route, scenario.Origin, context);
        }

        var route = scenario.LengthM is { } lengthM ? DueEast(lengthM) : null;
        return (route, new ScenarioPlane(scenario.Origin, [], [], context));
    }

    private NodeDocument[] NodeEntries()
    {
        var entries = scenario.Nodes.Items(context, Limits.Nodes);
        if (entries.Length == 0 && scenario.Nodes.Source is { } source)
        {
            throw scenario.Nodes.At.Expected($"at least one node in {Wording.Quote(source.File!)}", "none");
        }

        return entries;
    }

    /// <summary>Adds generated nodes. The setting also gives the length and the airframe, if the scenario does not.</summary>
    private CorridorMission WithGeneratedNodes(CorridorMission mission, NodeGenerator generator, double? lengthM)
    {
        generator.CheckFields(plansAltitude: mission.Altitude is not null, hasLength: lengthM is not null);
        var drawn = DrawSetting(mission, generator, lengthM);
        return mission with
        {
            Nodes = drawn.Nodes,
            LengthM = lengthM ?? drawn.LengthM,
            Airframe = scenario.Airframe is null ? drawn.Airframe : mission.Airframe,
        };
    }
}
