using Fleet.Formats.Exports;
using Fleet.Formats.Input;
using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Autopilots;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;

namespace Fleet.Missions.Exports;

/// <summary>
/// Puts a hover plan on the Earth: from the start, through the stops with their hover times as holds, and back.
/// </summary>
internal static class HoverPath
{
    public static FlightPath Of(HoverMission mission, HoverResult plan, Action<string> warn)
    {
        var plane = new LocalPlane(mission.Origin!.Value);
        var tour = MissionOf(mission, plan);
        var flights = tour.Fly(ModelOf(mission));
        var devices = mission.Devices.Select(device => new GroundPoint(device.Id, ToLatLon(plane, device.Place)));
        var path = MultirotorPath.Of(mission.Name, tour, place => ToLatLon(plane, place), mission.Conditions, [.. devices]);

        if (!mission.IsReal && path.Waypoints.Any(waypoint => waypoint.AltitudeM > mission.Uav.AltitudeM))
        {
            warn($"the plan stays at {mission.Uav.AltitudeM:0.##} m, but the export climbs to "
                + $"{HoverUav.DefaultTransitAltitudeM} m between stops, which takes longer. "
                + "Set uav.transitAltitudeM to choose that height, and to plan for it.");
        }

        MultirotorPath.CheckBattery(flights, mission.Uav.BatteryWh, mission.Conditions, warn);
        return path with { Flights = flights };
    }

    /// <summary>The whole flight on the autopilot that the mission names, or null if it names none.</summary>
    public static AutopilotFlight? FlightOf(HoverMission mission, HoverResult plan) =>
        mission.Conditions.Autopilot is null ? null : MissionOf(mission, plan).Fly(ModelOf(mission))[0];

    private static FlightModel ModelOf(HoverMission mission) => new(mission.Uav.Airframe, mission.Conditions);

    // The paper's tour stays at the hover altitude, which may be among trees and wires. An export never does so unasked.
    private static AutopilotMission MissionOf(HoverMission mission, HoverResult plan)
    {
        var transitM = mission.Uav.TransitAltitudeM ?? Math.Max(mission.Uav.AltitudeM, HoverUav.DefaultTransitAltitudeM);
        var flown = mission with { Uav = mission.Uav with { TransitAltitudeM = transitM } };
        return SortieWaypoints.OfTour(HoverSortie.Of(flown, plan), ModelOf(mission));
    }

    private static LatLon ToLatLon(LocalPlane plane, Point place) => place.LengthM <= Limits.PlaneRadiusM
        ? plane.ToLatLon(place)
        : throw new Location("--export").Expected(
            $"places within {Limits.PlaneRadiusM / 1000} km of the origin", $"({place.XM:0.##}, {place.YM:0.##}) m");
}
