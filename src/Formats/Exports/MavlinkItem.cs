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
    // The kinds of speed that a change of speed can set, and the throttle value that means no change.
    private const double Airspeed = 0;
    private const double GroundSpeed = 1;
    private const double SameThrottle = -1;

    private const double FixedWingTakeOffPitchDeg = 15;

    /// <summary>The home position, which a waypoint list has as its first row.</summary>
    public static MavlinkItem Home(LatLon place) =>
        new(MavlinkCommand.Waypoint, MavlinkFrame.AboveSeaLevel, [0, 0, 0, 0, place.Lat, place.Lon, 0]);

    /// <summary>The items of a flight, from the take-off to the return to launch. Home is not among them.</summary>
    public static List<MavlinkItem> AllOf(FlightPath path)
    {
        if (path.FixedWing is { } fixedWing)
        {
            return FixedWingItems.AllOf(fixedWing.Value);
        }

        var first = path.Waypoints[0];
        List<MavlinkItem> items = [TakeOff(first, path.CanHover)];

        // A hold needs a waypoint of its own, and a fixed wing is far from the start by the time it has climbed.
        if (first.HoldS > 0 || !path.CanHover)
        {
            items.Add(FlyTo(first));
        }

        var speedMps = 0.0;
        foreach (var waypoint in path.Waypoints.Skip(1))
        {
            if (waypoint.SpeedMps > 0 && waypoint.SpeedMps != speedMps)
            {
                speedMps = waypoint.SpeedMps;
                items.Add(ChangeSpeed(speedMps, path.CanHover));
            }

            var climbsInPlace = waypoint.SpeedMps == 0;
            items.Add(climbsInPlace && !path.CanHover ? LoiterToAltitude(waypoint) : FlyTo(waypoint));
        }

        items.Add(new MavlinkItem(MavlinkCommand.ReturnToLaunch, MavlinkFrame.NoPlace, [0, 0, 0, 0, 0, 0, 0]));
        return items;
    }

    // A fixed wing gets an airspeed, because its autopilot takes a ground speed only as a minimum.
    private static MavlinkItem ChangeSpeed(double speedMps, bool canHover)
    {
        var speedType = canHover ? GroundSpeed : Airspeed;
        return new MavlinkItem(MavlinkCommand.ChangeSpeed, MavlinkFrame.NoPlace, [speedType, speedMps, SameThrottle, 0, 0, 0, 0]);
    }

    // In a take-off and a waypoint, the fourth parameter is the heading, which is left to the autopilot.
    private static MavlinkItem TakeOff(GeoWaypoint waypoint, bool canHover) =>
        At(waypoint, MavlinkCommand.TakeOff, param1: canHover ? 0 : FixedWingTakeOffPitchDeg, param4: null);

    private static MavlinkItem FlyTo(GeoWaypoint waypoint) =>
        At(waypoint, MavlinkCommand.Waypoint, param1: waypoint.HoldS, param4: null);

    private static MavlinkItem LoiterToAltitude(GeoWaypoint waypoint) =>
        At(waypoint, MavlinkCommand.LoiterToAltitude, param1: 0, param4: 0);

    private static MavlinkItem At(GeoWaypoint waypoint, MavlinkCommand command, double param1, double? param4) =>
        new(command, MavlinkFrame.AboveHome, [param1, 0, 0, param4, waypoint.Place.Lat, waypoint.Place.Lon, waypoint.AltitudeM]);
}
