using Fleet.Formats.Input;
using Fleet.Formats.Tables;
using Fleet.Planning.Flight;

namespace Fleet.Formats.FlightLogs;

/// <summary>
/// A flight log as a table: a time, a speed and a power on each row, and a height or a climb rate if it has one.
/// </summary>
internal sealed class FlightLog
{
    private static readonly ColumnSpec[] Columns =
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

    private readonly Table _table;
    private readonly Action<string> _warn;
    private readonly Column? _time, _altitude, _climb;
    private readonly double _secondsPerUnit;
    private readonly Column[] _velocity, _power;

    public FlightLog(InputFile file, Action<string> warn)
    {
        _warn = warn;
        _table = file.Syntax == FileSyntax.Table ? new Table(file, Columns) : throw file.Location.Expected("CSV", "JSON or XML");
        _power = All("powerW") ?? All("voltageV", "currentA")
            ?? throw _table.Lacks("values in a column powerW, or voltageV and currentA");
        _velocity = All("vxMps", "vyMps") ?? All("speedMps")
            ?? throw _table.Lacks("values in a column speedMps, or vxMps and vyMps, in metres a second");
        (_time, _secondsPerUnit) = new[] { ("timeMs", 1e-3), ("timeUs", 1e-6), ("timeS", 1.0) }
            .Select(unit => (Column: Filled(unit.Item1), unit.Item2)).FirstOrDefault(unit => unit.Column is not null);
        _altitude = Filled("altitudeM");
        _climb = _altitude is null ? Filled("vzMps") : null;
    }

    /// <summary>With power counted positive, whichever way the log counts current.</summary>
    public SteadyStretch[] Stretches()
    {
        if (_time is null)
        {
            _warn($"{_table.Location} has no time column (timeS, timeMs or timeUs), so its rows are taken as a second apart.");
        }

        if ((_altitude ?? _climb) is null)
        {
            _warn($"{_table.Location} has no column altitudeM or vzMps, so all of it is taken as level flight.");
        }

        SteadyStretch[] stretches = [.. FitStretches.Of(Samples())];
        if (stretches.Length == 0)
        {
            _warn($"{_table.Location} has no {FitStretches.ShortestS} s of steady, level flight. "
                + "Check that its units are seconds and metres.");
        }

        var sign = stretches.Sum(stretch => stretch.PowerW) < 0 ? -1 : 1;
        return Array.ConvertAll(stretches, stretch => stretch with { PowerW = sign * stretch.PowerW });
    }

    private static ColumnSpec Spec(params string[] headers) => new(headers[0], headers, IsNumber: true);

    // Sensors that log at different rates leave cells empty.
    private static bool IsBlank(string cell) => cell.ToUpperInvariant() is "" or "NAN" or "NA" or "N/A" or "NULL";

    // Loggers write a column for every sensor, fitted or not.
    private Column? Filled(string name) =>
        _table.Find(name) is { } column && _table.Rows().Any(row => !IsBlank(row.Text(column))) ? column : null;

    private Column[]? All(params string[] names) =>
        names.Select(Filled).OfType<Column>().ToArray() is var found && found.Length == names.Length ? found : null;

    private IEnumerable<LogSample> Samples()
    {
        Column[] needed = [.. _power, .. _velocity, .. new[] { _time, _altitude, _climb }.OfType<Column>()];
        var (rowCount, blankCount, startS) = (0L, 0L, (double?)null);
        foreach (var row in _table.Rows())
        {
            rowCount++;
            if (Array.Exists(needed, column => IsBlank(row.Text(column))))
            {
                blankCount++;
                continue;
            }

            var timeS = _time is null ? rowCount
                : _secondsPerUnit == 1 ? (double)row.Ticks(_time) / TimeSpan.TicksPerSecond
                : row.Number(_time) * _secondsPerUnit;
            yield return new LogSample(
                Math.Round(timeS - (startS ??= timeS), 5),
                row.Number(_velocity[0]),
                _velocity.Length > 1 ? row.Number(_velocity[1]) : 0,
                _power.Aggregate(1.0, (product, column) => product * row.Number(column)),
                _altitude is null ? null : row.Number(_altitude),
                _climb is null ? null : row.Number(_climb));
        }

        if (blankCount > 0)
        {
            _warn($"{_table.Location}: {blankCount:N0} of {Wording.Count(rowCount, "row")} lack a value, and were passed over.");
        }
    }
}
