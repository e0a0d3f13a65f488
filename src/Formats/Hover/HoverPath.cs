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
    private const double LongestHoldS = ushort.MaxValue;

    public static FlightPath Of(HoverMission mission, HoverResult plan, Action<string> warn)
    {
        var plane = new LocalPlane(mission.Origin!.Value);
        if (plan.Battery?.EmptyAtS is { } emptyS)
        {
            warn($"the battery runs out {emptyS:N0} s into the exported flight.");
        }

        if (plan.Stops.FirstOrDefault(stop => stop.HoverS > LongestHoldS) is { } longStop)
        {
            warn($"the hold of {longStop.HoverS:N0} s at {Wording.Quote(longStop.Point)} is over the "
                + $"{LongestHoldS:N0} s that ArduPilot keeps. More hover points make holds shorter.");
        }

        return new FlightPath(
            mission.Name,
            CanHover: true,
            [At(plan.Tour.Start, 0), .. plan.Stops.Select(stop => At(stop.Place, stop.HoverS)), At(plan.Tour.Start, 0)],
            [.. mission.Devices.Select(device => new GroundPoint(device.Id, OnEarth(device.Place)))]);

        GeoWaypoint At(Point place, double holdS) => new(OnEarth(place), mission.Uav.AltitudeM, plan.Tour.SpeedMps, holdS);

        LatLon OnEarth(Point place) => place.LengthM <= Limits.PlaneM
            ? plane.ToLatLon(place)
            : throw new Location("--export").Expected(
                $"places within {Limits.PlaneM / 1000} km of the origin", $"({place.XM:0.##}, {place.YM:0.##}) m");
    }
}
