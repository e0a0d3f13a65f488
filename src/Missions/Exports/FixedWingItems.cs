using Fleet.Formats.Exports;
using Fleet.Planning.Flight.FixedWings;
using Fleet.Planning.Geometry;

namespace Fleet.Missions.Exports;

/// <summary>Writes a fixed wing's mission as MAVLink items that mean the same to ArduPlane and to PX4.</summary>
internal static class FixedWingItems
{
    // A change of speed sets an airspeed, because a plane takes a ground speed only as a minimum.
    private const double Airspeed = 0;
    private const double SameThrottle = -1;

    // A circle is left only when the plane heads for the next item, and the next line begins where it is left.
    private const double WaitForHeading = 1;
    private const double LineFromExit = 1;

    private const double TakeOffPitchDeg = 15;
    private const int DegreeDecimals = 8;
    private const int AltitudeDecimals = 2;

    /// <summary>The items from the take-off to the landing. Home is not among them.</summary>
    public static List<MavlinkItem> AllOf(FixedWingFlight flight)
    {
        var plane = new LocalPlane(flight.Mission.Origin!.Value);
        List<MavlinkItem> items = [];
        double? airspeedMps = null;
        foreach (var item in flight.Items)
        {
            if (item.StartsLanding && flight.Limits.MarksLanding)
            {
                items.Add(new MavlinkItem(MavlinkCommand.StartLanding, MavlinkFrame.NoPlace, [0, 0, 0, 0, 0, 0, 0]));
            }

            // The autopilot picks the airspeed of a take-off. PX4 wants the landing right after the waypoint before it.
            if (item.Action is not (FixedWingAction.TakeOff or FixedWingAction.Land) && item.AirspeedMps != airspeedMps)
            {
                airspeedMps = item.AirspeedMps;
                items.Add(new MavlinkItem(
                    MavlinkCommand.ChangeSpeed, MavlinkFrame.NoPlace, [Airspeed, airspeedMps, SameThrottle, 0, 0, 0, 0]));
            }

            var (command, parameters) = CommandOf(item, flight.Limits);
            var place = plane.ToLatLon(item.Place);
            double?[] degrees = [Rounded(place.Lat, DegreeDecimals), Rounded(place.Lon, DegreeDecimals)];
            var altitudeM = Rounded(item.AltitudeM, AltitudeDecimals);
            items.Add(new MavlinkItem(command, MavlinkFrame.AboveHome, [.. parameters, .. degrees, altitudeM]));
        }

        return items;
    }

    // Adding 0 turns a negative zero into a positive one, which is written without a sign.
    private static double Rounded(double value, int decimals) => Math.Round(value, decimals) + 0.0;

    // The command, and its first four parameters.
    private static (MavlinkCommand Command, double?[] Parameters) CommandOf(FixedWingItem item, FixedWingLimits limits)
    {
        var signedRadiusM = item.TurnsLeft ? -item.RadiusM : item.RadiusM;
        return item.Action switch
        {
            FixedWingAction.TakeOff => (MavlinkCommand.TakeOff, [TakeOffPitchDeg, 0, 0, null]),
            FixedWingAction.Waypoint => (MavlinkCommand.Waypoint, [0, item.RadiusM, 0, null]),
            FixedWingAction.Loiter when limits.CountsLaps =>
                (MavlinkCommand.LoiterLaps, [item.Laps, WaitForHeading, signedRadiusM, LineFromExit]),
            FixedWingAction.Loiter => (MavlinkCommand.LoiterTime, [item.LoiterS, WaitForHeading, signedRadiusM, LineFromExit]),
            FixedWingAction.CircleToAltitude =>
                (MavlinkCommand.LoiterToAltitude, [WaitForHeading, signedRadiusM, 0, LineFromExit]),
            _ => (MavlinkCommand.Land, [0, 0, 0, 0]),
        };
    }
}
