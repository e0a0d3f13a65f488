using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Formats.Tables;

namespace Fleet.Formats.FlightLogs;

/// <summary>The columns of a flight log, and how to read them. A log has no scenario, so these come from --set flags.</summary>
internal sealed class LogDocument : TableDocument
{
    private static readonly ColumnSpec[] Specs =
    [
        Spec("timeS", "time", "t", "seconds", "timeSec", "elapsedS", "timestamp", "datetime"),
        Spec("timeMs", "timeMillisecond", "timestampMs", "timeBootMs"),
        Spec("timeUs", "timeUsec", "timestampUs"),
        Spec("powerW", "power", "batteryPowerW", "batteryPower", "watts"),
        Spec("voltageV", "voltage", "batteryVoltageV", "batteryVoltage", "volt", "volts", "vbat"),
        Spec("currentA", "current", "batteryCurrentA", "batteryCurrent", "curr", "amps"),
        Spec("speedMps", "speedMS", "speed", "groundSpeedMps", "groundSpeedMS", "groundSpeed", "spd", "airspeedMps", "airspeed",
            "velocity"),
        Spec("vxMps", "vxMS", "vx", "velocityXMps", "velocityX", "velX", "vn", "velN", "velocityNorth"),
        Spec("vyMps", "vyMS", "vy", "velocityYMps", "velocityY", "velY", "ve", "velE", "velocityEast"),
        Spec("vzMps", "vzMS", "vz", "velocityZMps", "velocityZ", "velZ", "vd", "velD", "velocityDown", "climbMps", "climbRate",
            "verticalSpeed"),
        Spec("altitudeM", "altitude", "altM", "alt", "heightM", "height", "relativeAlt", "positionZ", "zM", "z"),
    ];

    public DateOrder DateOrder { get; set; }

    internal override IEnumerable<ColumnSpec> KnownColumns => Specs;

    internal override DateOrder ChosenDateOrder => DateOrder;

    /// <summary>Makes the document from the command line's settings.</summary>
    /// <param name="settings">Each is <c>path=value</c>.</param>
    internal static LogDocument Of(IEnumerable<string> settings)
    {
        var fields = new JsonObject();
        foreach (var setting in settings)
        {
            Override.Apply(fields, setting);
        }

        return JsonBinder.Bind<LogDocument>(fields, new Location("--set"));
    }

    internal override string HowToSet(params string[] settings) =>
        string.Join(' ', settings.Select(setting => $"--set {setting}"));

    // The first header is also the name by which the column is found and mapped.
    private static ColumnSpec Spec(params string[] headers) => new(headers[0], headers, IsNumber: true);
}
