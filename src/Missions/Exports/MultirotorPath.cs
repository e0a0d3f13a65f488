using Fleet.Formats.Exports;
using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Autopilots;
using Fleet.Planning.Geometry;

namespace Fleet.Missions.Exports;

/// <summary>Puts a multirotor's mission on the Earth.</summary>
internal static class MultirotorPath
{
    public static FlightPath Of(
        string name, AutopilotMission mission, Func<Point, LatLon> toEarth, FlightConditions conditions, GroundPoint[] served)
    {
        var terrain = conditions.Terrain;
        var home = mission.Waypoints[0].Position.Level;
        var waypoints = mission.Waypoints.Select(OnEarth).ToList();
        return new FlightPath(name, CanHover: true, waypoints[..mission.WorkCount], served)
        {
            Autopilot = conditions.Autopilot,
            WayHome = waypoints[mission.WorkCount..],
        };

        GeoWaypoint OnEarth(MissionWaypoint waypoint)
        {
            var place = waypoint.Position.Level;
            return new GeoWaypoint(toEarth(place), waypoint.Position.Up, waypoint.SpeedMps, waypoint.HoldS)
            {
                GroundM = terrain is null ? 0 : terrain.ElevationM(place) - terrain.ElevationM(home),
            };
        }
    }

    /// <summary>
    /// Warns if the autopilot that takes the most energy empties the battery or eats into its reserve. The result of a mission
    /// that names its autopilot has that warning already.
    /// </summary>
    public static void CheckBattery(
        List<AutopilotFlight> flights, double? batteryWh, FlightConditions conditions, Action<string> warn)
    {
        if (batteryWh is not { } capacityWh || conditions.Autopilot is not null)
        {
            return;
        }

        var (autopilot, sortie) = flights.MaxBy(flight => flight.Sortie.EnergyJ)!;
        var neededWh = sortie.EnergyJ / Energy.JPerWh;
        var need = $"on {autopilot.Name}, where the exported flight takes {neededWh:N1} of its {capacityWh:#,0.##} Wh.";
        if (neededWh > capacityWh)
        {
            warn($"the battery runs out {need}");
        }
        else if (neededWh > capacityWh * (1 - conditions.ReserveShare))
        {
            warn($"the battery does not keep its reserve {need}");
        }
    }
}
