using Fleet.Planning.Geometry;

namespace Fleet.Formats.Exports;

/// <summary>The MAV_CMD values that Fleet writes.</summary>
internal enum MavlinkCommand
{
    Waypoint = 16,
    LoiterLaps = 18,
    LoiterTime = 19,
    ReturnToLaunch = 20,
    Land = 21,
    TakeOff = 22,
    LoiterToAltitude = 31,
    ChangeSpeed = 178,
    StartLanding = 189,
}

/// <summary>The MAV_FRAME values that Fleet writes.</summary>
internal enum MavlinkFrame
{
    AboveSeaLevel = 0,
    NoPlace = 2,
    AboveHome = 3,
}

/// <summary>One item of an autopilot's mission, with its seven parameters. Null leaves one to the autopilot.</summary>
internal sealed record MavlinkItem(MavlinkCommand Command, MavlinkFrame Frame, double?[] Parameters)
{
    // The kind of speed that a change of speed sets, and the throttle value that means no change.
    private const double GroundSpeed = 1;
    private const double SameThrottle = -1;

    /// <summary>The home position, which a waypoint list has as its first row.</summary>
    public static MavlinkItem Home(LatLon place) =>
        new(MavlinkCommand.Waypoint, MavlinkFrame.AboveSeaLevel, [0, 0, 0, 0, place.Lat, place.Lon, 0]);

    /// <summary>The items of a flight, from the take-off to the landing. Home is not among them.</summary>
    public static List<MavlinkItem> AllOf(FlightPath path)
    {
        if (path.FixedWing is { } fixedWing)
        {
            return [.. fixedWing.Value.Items];
        }

        // ArduCopter takes off where it stands, whatever the item's place, so the first waypoint has an item of its own.
        GeoWaypoint[] waypoints = [.. path.Waypoints, .. path.WayHome];
        List<MavlinkItem> items = [At(waypoints[0], MavlinkCommand.TakeOff, holdS: 0)];
        var speedMps = 0.0;
        foreach (var (index, waypoint) in waypoints.Index())
        {
            // A speed is set ahead of a climb in place or the first waypoint, so that the leg after it is shaped for that speed.
            var nextMps = waypoints.Skip(index).Select(ahead => ahead.SpeedMps)
                .FirstOrDefault(aheadMps => aheadMps > 0, speedMps);
            if (nextMps != speedMps)
            {
                speedMps = nextMps;
                items.Add(new MavlinkItem(
                    MavlinkCommand.ChangeSpeed, MavlinkFrame.NoPlace, [GroundSpeed, speedMps, SameThrottle, 0, 0, 0, 0]));
            }

            items.Add(At(waypoint, MavlinkCommand.Waypoint, waypoint.HoldS));
        }

        // The aircraft is above home by now. This lands it where it was armed, even if that is not quite the first waypoint.
        items.Add(new MavlinkItem(MavlinkCommand.ReturnToLaunch, MavlinkFrame.NoPlace, [0, 0, 0, 0, 0, 0, 0]));
        return items;
    }

    // The fourth parameter is the heading, which is left to the autopilot.
    private static MavlinkItem At(GeoWaypoint waypoint, MavlinkCommand command, double holdS) =>
        new(command, MavlinkFrame.AboveHome, [holdS, 0, 0, null, waypoint.Place.Lat, waypoint.Place.Lon, waypoint.AltitudeM]);
}
