using Fleet.Formats.Input;
using Fleet.Formats.Tables;
using Fleet.Planning.Flight;

namespace Fleet.Formats.FlightLogs;

/// <summary>
/// A flight log as a table: a time, a speed and a power on each row, and a height or a climb rate if it has one.
/// </summary>
internal sealed class FlightLog
{
    private readonly Table _table;
    private readonly Action<string> _warn;
    private readonly Column? _time, _altitude, _climb;
    private readonly double _secondsPerUnit;
    private readonly Column[] _velocity, _power;

    public FlightLog(InputFile file, LogDocument options, Action<string> warn)
    {
        _warn = warn;
        _table = file.Syntax == FileSyntax.Table
            ? new Table(file, options)
            : throw file.Location.Expected("a table such as CSV", "JSON or XML");
        _table.RequireAtMost(Limits.LogRows);
        _power = Best(["powerW"], ["voltageV", "currentA"])
            ?? throw _table.Lacks("values in a column powerW, or voltageV and currentA", "powerW");
        _velocity = Best(["vxMps", "vyMps"], ["speedMps"])
            ?? throw _table.Lacks("values in a column speedMps, or vxMps and vyMps, in metres a second", "speedMps");
        _time = Best(["timeMs"], ["timeUs"], ["timeS"])?[0];
        _secondsPerUnit = _time == _table.Find("timeMs") ? 1e-3 : _time == _table.Find("timeUs") ? 1e-6 : 1;
        _altitude = Best(["altitudeM"], ["vzMps"])?[0] is var level && level == _table.Find("altitudeM") ? level : null;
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

        SteadyStretch[] stretches = [.. LogOrder.Flights([.. Samples()]).SelectMany(FitStretches.Of)];
        if (stretches.Length == 0)
        {
            _warn($"{_table.Location} has no {FitStretches.ShortestS} s of steady, level flight. "
                + "Check that its units are seconds and metres.");
        }

        var sign = stretches.Sum(stretch => stretch.PowerW) < 0 ? -1 : 1;
        return Array.ConvertAll(stretches, stretch => stretch with { PowerW = sign * stretch.PowerW });
    }

    // Sensors that log at different rates leave cells empty.
    private static bool IsBlank(string cell) => cell.ToUpperInvariant() is "" or "NAN" or "NA" or "N/A" or "NULL";

    // Loggers write a column for every sensor, fitted or not.
    private Column? Filled(string name) =>
        _table.Find(name) is { } column && _table.Rows().Any(row => !IsBlank(row.Text(column))) ? column : null;

    // The first way that the log has, but before it one that the user mapped.
    private Column[]? Best(params string[][] ways) =>
        ways.Select(All).OfType<Column[]>().OrderBy(columns => !columns.Any(column => column.IsMapped)).FirstOrDefault();

    private Column[]? All(string[] names) =>
        names.Select(Filled).OfType<Column>().ToArray() is var found && found.Length == names.Length ? found : null;

    private IEnumerable<LogSample> Samples()
    {
        Column[] needed = [.. _power, .. _velocity, .. new[] { _time, _altitude, _climb }.OfType<Column>()];
        var (rowCount, blankCount) = (0, 0);
        foreach (var row in _table.Rows())
        {
            if (++rowCount > Limits.LogRows)
            {
                throw row.At.Expected($"at most {Limits.LogRows:N0} rows", "more");
            }

            if (Array.Exists(needed, column => IsBlank(row.Text(column))))
            {
                blankCount++;
                continue;
            }

            var timeS = _time is null ? rowCount
                : _secondsPerUnit == 1 ? (double)row.Ticks(_time) / TimeSpan.TicksPerSecond
                : row.Number(_time) * _secondsPerUnit;
            yield return new LogSample(
                timeS,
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
