using Fleet.Formats.Exports;
using Fleet.Formats.Input;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;

namespace Fleet.Formats.Hover;

/// <summary>
/// Puts a hover plan on the Earth: from the start, through the stops with their hover times as holds, and back.
/// </summary>
internal static class HoverPath
{
    // ArduPilot keeps a hold in 16 bits.
    private const double MaxHoldS = ushort.MaxValue;

    public static FlightPath Of(HoverMission mission, HoverResult plan, Action<string> warn)
    {
        var plane = new LocalPlane(mission.Origin!.Value);
        LowCrossing.Check(mission, plan, warn);
        if (plan.Battery?.EmptyAtS is { } emptyS)
        {
            warn($"the battery runs out {emptyS:N0} s into the exported flight.");
        }

        if (plan.Stops.FirstOrDefault(stop => stop.HoverS > MaxHoldS) is { } longStop)
        {
            warn($"the hold of {longStop.HoverS:N0} s at {Wording.Quote(longStop.Point)} is over the "
                + $"{MaxHoldS:N0} s that ArduPilot keeps. More hover points make holds shorter.");
        }

        var start = WaypointAt(plan.Tour.Start, holdS: 0);
        var stops = plan.Stops.Select(stop => WaypointAt(stop.Place, stop.HoverS));
        var devices = mission.Devices.Select(device => new GroundPoint(device.Id, ToLatLon(plane, device.Place)));
        return new FlightPath(mission.Name, CanHover: true, [start, .. stops, start], [.. devices]);

        GeoWaypoint WaypointAt(Point place, double holdS) =>
            new(ToLatLon(plane, place), mission.Uav.AltitudeM, plan.Tour.SpeedMps, holdS);
    }

    private static LatLon ToLatLon(LocalPlane plane, Point place) => place.LengthM <= Limits.PlaneRadiusM
        ? plane.ToLatLon(place)
        : throw new Location("--export").Expected(
            $"places within {Limits.PlaneRadiusM / 1000} km of the origin", $"({place.XM:0.##}, {place.YM:0.##}) m");
}
