using System.Text.Json;
using Fleet.Formats.Results;

namespace Fleet.Formats.Exports;

/// <summary>The two files that ground stations load into an autopilot.</summary>
internal static class AutopilotFiles
{
    private const int GenericAutopilot = 0, FixedWing = 1, Multirotor = 2;

    /// <summary>A QGroundControl plan.</summary>
    public static void WritePlan(FlightPath path, TextWriter writer)
    {
        var home = path.Waypoints[0].Place;
        var speedMps = path.Waypoints.Select(waypoint => waypoint.SpeedMps)
            .FirstOrDefault(speed => speed > 0, FlightPath.SlowestMps);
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
                CruiseSpeed = speedMps,
                HoverSpeed = speedMps,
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

    /// <summary>The plain-text list of Mission Planner and MAVProxy. ArduPilot takes its first row as home.</summary>
    public static void WriteWaypoints(FlightPath path, TextWriter writer)
    {
        writer.WriteLine("QGC WPL 110");
        foreach (var (index, item) in MavlinkItem.AllOf(path).Prepend(MavlinkItem.Home(path.Waypoints[0].Place)).Index())
        {
            var parameters = string.Join('\t', item.Parameters.Select(parameter => $"{parameter ?? 0:0.########}"));
            writer.WriteLine($"{index}\t{(index == 0 ? 1 : 0)}\t{(int)item.Frame}\t{(int)item.Command}\t{parameters}\t1");
        }
    }
}
