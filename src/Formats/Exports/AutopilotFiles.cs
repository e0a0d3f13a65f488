using System.Text.Json;
using Fleet.Formats.Results;
using Fleet.Planning.Flight.Autopilots;

namespace Fleet.Formats.Exports;

/// <summary>The two files that ground stations load into an autopilot.</summary>
internal static class AutopilotFiles
{
    // A value of MAV_AUTOPILOT.
    private const int GenericAutopilot = 0;

    // Values of MAV_TYPE.
    private const int FixedWing = 1;
    private const int Multirotor = 2;

    /// <summary>Writes a QGroundControl plan.</summary>
    public static void WritePlan(FlightPath path, TextWriter writer)
    {
        var home = path.Waypoints[0].Place;
        var firstSpeedMps = path.Waypoints.Select(waypoint => waypoint.SpeedMps)
            .FirstOrDefault(speed => speed > 0, AutopilotMission.MinSpeedMps);
        var plan = new
        {
            FileType = "Plan",
            Version = 1,
            GroundStation = "QGroundControl",
            Mission = new
            {
                Version = 2,
                FirmwareType = GenericAutopilot,
                VehicleType = path.CanHover ? Multirotor : FixedWing,
                CruiseSpeed = firstSpeedMps,
                HoverSpeed = firstSpeedMps,
                PlannedHomePosition = new[] { home.Lat, home.Lon, 0 },
                Items = MavlinkItem.AllOf(path).Select((item, index) => new
                {
                    Type = "SimpleItem",
                    DoJumpId = index + 1,
                    Command = (int)item.Command,
                    Frame = (int)item.Frame,
                    Params = item.Parameters,
                    AutoContinue = true,
                }),
            },
            GeoFence = new { Version = 2, Circles = Array.Empty<object>(), Polygons = Array.Empty<object>() },
            RallyPoints = new { Version = 2, Points = Array.Empty<object>() },
        };
        writer.WriteLine(JsonSerializer.Serialize(plan, ResultDocument.Json));
    }

    /// <summary>Writes the plain-text list of Mission Planner and MAVProxy. ArduPilot takes its first row as home.</summary>
    public static void WriteWaypoints(FlightPath path, TextWriter writer)
    {
        const int AutoContinue = 1;
        writer.WriteLine("QGC WPL 110");
        MavlinkItem[] items = [MavlinkItem.Home(path.Waypoints[0].Place), .. MavlinkItem.AllOf(path)];
        foreach (var (index, item) in items.Index())
        {
            var isCurrent = index == 0 ? 1 : 0;
            var parameters = string.Join('\t', item.Parameters.Select(parameter => $"{parameter ?? 0:0.########}"));
            writer.WriteLine($"{index}\t{isCurrent}\t{(int)item.Frame}\t{(int)item.Command}\t{parameters}\t{AutoContinue}");
        }
    }
}
