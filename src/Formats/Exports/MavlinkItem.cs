using Fleet.Planning.Geometry;

namespace Fleet.Formats.Exports;

/// <summary>The MAV_CMD values that Fleet writes.</summary>
internal enum MavlinkCommand
{
    Waypoint = 16,
    ReturnToLaunch = 20,
    TakeOff = 22,
    LoiterToAltitude = 31,
    ChangeSpeed = 178,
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
    private const double Airspeed = 0, GroundSpeed = 1, SameThrottle = -1, TakeOffPitchDeg = 15;

    public static MavlinkItem Home(LatLon place) =>
        new(MavlinkCommand.Waypoint, MavlinkFrame.AboveSeaLevel, [0, 0, 0, 0, place.Lat, place.Lon, 0]);

    /// <summary>From take-off to the return.</summary>
    public static List<MavlinkItem> AllOf(FlightPath path)
    {
        var first = path.Waypoints[0];
        List<MavlinkItem> items = [At(first, MavlinkCommand.TakeOff, path.CanHover ? 0 : TakeOffPitchDeg)];

        // A fixed wing is far from the start by the time it has climbed.
        if (first.HoldS > 0 || !path.CanHover)
        {
            items.Add(At(first, MavlinkCommand.Waypoint, first.HoldS));
        }

        var speedMps = 0.0;
        foreach (var waypoint in path.Waypoints.Skip(1))
        {
            if (waypoint.SpeedMps > 0 && waypoint.SpeedMps != speedMps)
            {
                items.Add(ChangeSpeed(speedMps = waypoint.SpeedMps, path.CanHover));
            }

            var circles = waypoint.SpeedMps == 0 && !path.CanHover;
            items.Add(
                circles ? At(waypoint, MavlinkCommand.LoiterToAltitude, 0)
                    : At(waypoint, MavlinkCommand.Waypoint, waypoint.HoldS));
        }

        return [.. items, new(MavlinkCommand.ReturnToLaunch, MavlinkFrame.NoPlace, [0, 0, 0, 0, 0, 0, 0])];
    }

    // To a fixed wing's autopilot, a ground speed is only a floor.
    private static MavlinkItem ChangeSpeed(double speedMps, bool canHover) =>
        new(MavlinkCommand.ChangeSpeed, MavlinkFrame.NoPlace,
            [canHover ? GroundSpeed : Airspeed, speedMps, SameThrottle, 0, 0, 0, 0]);

    // The fourth parameter is a heading, except in a loiter.
    private static MavlinkItem At(GeoWaypoint waypoint, MavlinkCommand command, double first) => new(
        command,
        MavlinkFrame.AboveHome,
        [first, 0, 0, command == MavlinkCommand.LoiterToAltitude ? 0 : null, waypoint.Place.Lat, waypoint.Place.Lon,
            waypoint.AltitudeM]);
}
