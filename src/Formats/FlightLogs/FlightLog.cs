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

    // The power, or else the voltage and the current. Either way their product is the power.
    private readonly Column[] _powerFactors;

    // The two horizontal components, or else the speed alone.
    private readonly Column[] _velocity;

    private readonly Column? _time;
    private readonly double _secondsPerTimeUnit;

    // At most one of these two is used.
    private readonly Column? _altitude;
    private readonly Column? _climbRate;

    /// <summary>Chooses the columns to read. Throws if the file is not a table, or has no power or no speed.</summary>
    public FlightLog(InputFile file, LogDocument options, Action<string> warn)
    {
        if (file.Syntax != FileSyntax.Table)
        {
            throw file.Location.Expected("a table such as CSV", "JSON or XML");
        }

        _warn = warn;
        _table = new Table(file, options);
        _table.RequireAtMost(Limits.LogRows);

        _powerFactors = ChooseColumns(["powerW"], ["voltageV", "currentA"])
            ?? throw _table.ColumnError("values in a column powerW, or voltageV and currentA", "powerW");
        _velocity = ChooseColumns(["vxMps", "vyMps"], ["speedMps"])
            ?? throw _table.ColumnError("values in a column speedMps, or vxMps and vyMps, in metres a second", "speedMps");
        _time = ChooseColumns(["timeMs"], ["timeUs"], ["timeS"])?[0];
        _secondsPerTimeUnit = SecondsPerUnitOf(_time);

        var vertical = ChooseColumns(["altitudeM"], ["vzMps"])?[0];
        _altitude = vertical == _table.Find("altitudeM") ? vertical : null;
        _climbRate = _altitude is null ? FindWithValues("vzMps") : null;
    }

    /// <summary>
    /// Returns the log's stretches of steady, level flight. Their power is positive whichever sign the log gives to current.
    /// </summary>
    public SteadyStretch[] Stretches()
    {
        if (_time is null)
        {
            _warn($"{_table.Location} has no time column (timeS, timeMs or timeUs), so its rows are taken as a second apart.");
        }

        if (_altitude is null && _climbRate is null)
        {
            _warn($"{_table.Location} has no column altitudeM or vzMps, so all of it is taken as level flight.");
        }

        var flights = LogOrder.Flights([.. Samples()]);
        SteadyStretch[] stretches = [.. flights.SelectMany(SteadyStretches.Of)];
        if (stretches.Length == 0)
        {
            _warn($"{_table.Location} has no {SteadyStretches.MinDurationS} s of steady, level flight. "
                + "Check that its units are seconds and metres.");
        }

        var sign = stretches.Sum(stretch => stretch.PowerW) < 0 ? -1 : 1;
        return Array.ConvertAll(stretches, stretch => stretch with { PowerW = sign * stretch.PowerW });
    }

    // Sensors that log at different rates leave cells empty.
    private static bool IsBlank(string cell) => cell.ToUpperInvariant() is "" or "NAN" or "NA" or "N/A" or "NULL";

    // Returns the first alternative whose columns all have values. One with a column that the user mapped comes before the rest.
    private Column[]? ChooseColumns(params string[][] alternatives)
    {
        Column[][] available = [.. alternatives.Select(FindAllWithValues).OfType<Column[]>()];
        var mapped = available.FirstOrDefault(columns => columns.Any(column => column.IsMapped));
        return mapped ?? available.FirstOrDefault();
    }

    private Column[]? FindAllWithValues(string[] names)
    {
        Column[] found = [.. names.Select(FindWithValues).OfType<Column>()];
        return found.Length == names.Length ? found : null;
    }

    // Loggers write a column for every sensor, fitted or not, so a column without values counts as absent.
    private Column? FindWithValues(string name)
    {
        var column = _table.Find(name);
        if (column is null || _table.Rows().All(row => IsBlank(row.Text(column))))
        {
            return null;
        }

        return column;
    }

    private double SecondsPerUnitOf(Column? time) => time switch
    {
        _ when time == _table.Find("timeMs") => 1e-3,
        _ when time == _table.Find("timeUs") => 1e-6,
        _ => 1,
    };

    // Streams one sample for each row that has a value in every chosen column.
    private IEnumerable<LogSample> Samples()
    {
        Column?[] optional = [_time, _altitude, _climbRate];
        Column[] chosen = [.. _powerFactors, .. _velocity, .. optional.OfType<Column>()];
        var rowCount = 0;
        var blankCount = 0;
        foreach (var row in _table.Rows())
        {
            rowCount++;
            if (rowCount > Limits.LogRows)
            {
                throw row.At.Expected($"at most {Limits.LogRows:N0} rows", "more");
            }

            if (Array.Exists(chosen, column => IsBlank(row.Text(column))))
            {
                blankCount++;
                continue;
            }

            yield return SampleOf(row, rowCount);
        }

        if (blankCount > 0)
        {
            _warn($"{_table.Location}: {blankCount:N0} of {Wording.Count(rowCount, "row")} lack a value, and were passed over.");
        }
    }

    private LogSample SampleOf(Row row, int rowNumber)
    {
        var timeS = TimeSOf(row, rowNumber);
        var vxMps = row.Number(_velocity[0]);
        var vyMps = _velocity.Length > 1 ? row.Number(_velocity[1]) : 0;
        var powerW = 1.0;
        foreach (var factor in _powerFactors)
        {
            powerW *= row.Number(factor);
        }

        double? altitudeM = _altitude is null ? null : row.Number(_altitude);
        double? climbMps = _climbRate is null ? null : row.Number(_climbRate);
        return new LogSample(timeS, vxMps, vyMps, powerW, altitudeM, climbMps);
    }

    private double TimeSOf(Row row, int rowNumber)
    {
        if (_time is null)
        {
            return rowNumber;
        }

        // A column in seconds may also hold dates or times of day.
        if (_secondsPerTimeUnit == 1)
        {
            return (double)row.Ticks(_time) / TimeSpan.TicksPerSecond;
        }

        return row.Number(_time) * _secondsPerTimeUnit;
    }
}
