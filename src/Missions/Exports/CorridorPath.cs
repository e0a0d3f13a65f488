using Fleet.Formats.Corridor;
using Fleet.Formats.Exports;
using Fleet.Planning.Corridor;
using Fleet.Planning.Geometry;

namespace Fleet.Missions.Exports;

/// <summary>Puts a corridor plan on the Earth, as its airframe's autopilot must be given it.</summary>
internal static class CorridorPath
{
    /// <param name="warn">Takes whatever the operator should know before flying the path.</param>
    public static FlightPath Of(
        CorridorMission mission, CorridorResult result, Action<string> warn, CancellationToken cancellation)
    {
        var map = CorridorMap.Of(mission);
        var plane = new LocalPlane(mission.Origin!.Value);
        var name = mission.Name.Length > 0 ? mission.Name : mission.Kind;
        GroundPoint[] nodes = [.. mission.Nodes.Select(node => new GroundPoint(node.Id, plane.ToLatLon(map.SiteOf(node))))];
        if (!mission.Airframe.CanHover)
        {
            return new FlightPath(name, CanHover: false, AlongTheRoute(mission, result, map, plane), nodes)
            {
                Autopilot = mission.Conditions.Autopilot,
                FixedWing = new(() => FixedWingPlanner.Plan(mission, result).ToExport()),
            };
        }

        var corridor = MultirotorCorridor.Of(mission, result, cancellation);
        foreach (var warning in corridor.Warnings)
        {
            warn(warning);
        }

        MultirotorPath.CheckBattery(corridor.Flights, mission.BatteryWh, mission.Conditions, warn);
        var path = MultirotorPath.Of(name, corridor.Mission, plane.ToLatLon, mission.Conditions, nodes);
        return path with { Flights = corridor.Flights };
    }

    /// <summary>The plan's legs as a map shows them, with a waypoint at each bend of the route.</summary>
    private static List<GeoWaypoint> AlongTheRoute(
        CorridorMission mission, CorridorResult result, CorridorMap map, LocalPlane plane)
    {
        var terrain = mission.Conditions.Terrain;
        List<GeoWaypoint> waypoints = [WaypointAt(0, mission.Takeoff.AltitudeM, speedMps: 0)];
        foreach (var leg in result.Legs)
        {
            var placesM = map.Route.VerticesM(leg.FromM, leg.ToM).Append(leg.ToM);
            waypoints.AddRange(placesM.Select(alongM => WaypointAt(alongM, leg.AltitudeM, leg.SpeedMps)));
        }

        return waypoints;

        GeoWaypoint WaypointAt(double alongM, double heightM, double speedMps)
        {
            var place = map.Route.At(alongM);
            var groundM = terrain is null ? 0 : terrain.ElevationM(place) - terrain.ElevationM(map.Route.At(0));
            return new GeoWaypoint(plane.ToLatLon(place), groundM + heightM, speedMps) { GroundM = groundM };
        }
    }
}
