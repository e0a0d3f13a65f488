using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Formats.Offload;
using Fleet.Formats.Tables;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Traces;

/// <summary>Reads a table with one position in each row, in any order. Without ids, all rows are one vehicle's.</summary>
internal static class TableTraceReader
{
    /// <summary>The column that makes a table of clients a trace.</summary>
    public static readonly ColumnSpec TimeColumn = new(
        "timeS",
        ["timeS", "time", "t", "tS", "timestamp", "timestampS", "timestep", "timestepTime", "dateTime", "timeUtc", "seconds"],
        IsNumber: true);

    // The id of the only vehicle in a table without ids.
    private const string DefaultVehicleId = "c1";

    // A spreadsheet counts days from 1900. These are its numbers for the starts of 1970 and 2100.
    private const double DayNumberOf1970 = 25_569;
    private const double DayNumberOf2100 = 73_051;

    // The default of a client's fields here, which marks a value that the row does not give.
    private static Spread NotGiven => new(double.NaN, double.NaN);

    /// <summary>Reads a whole trace from a table that has a time column. The caller disposes it.</summary>
    public static Trace Read(Table table, Action<string> warn) => new Trace(table.Location).Fill(trace =>
    {
        table.WarnOfUnits(warn);
        var timeColumn = table.Find(TimeColumn.Name)!;
        ReadRows(table, timeColumn, trace);
        RefuseDayNumbers(trace, table.Location.Field(timeColumn.Header));
    });

    private static void ReadRows(Table table, Column timeColumn, Trace trace)
    {
        trace.InDegrees = table.Find("lat") is not null;
        var idColumn = table.Find("id");
        var defaults = new ClientDocument { TaskMB = NotGiven, LocalMBps = NotGiven };
        var hasFirstHourOfDay = false;
        var hasLastHourOfDay = false;
        foreach (var (row, client) in RowBinder.Bind(table, defaults, defaultedFields: []))
        {
            var vehicle = trace.GetOrAddVehicle(idColumn is null ? DefaultVehicleId : row.Name(idColumn), row.At);
            if (Timestamp.TimeOfDay(row.Text(timeColumn)) is { } ticksSinceMidnight)
            {
                var hour = ticksSinceMidnight / TimeSpan.TicksPerHour;
                hasFirstHourOfDay |= hour == 0;
                hasLastHourOfDay |= hour == 23;
            }

            var place = PlaceOf(client, trace.InDegrees, row);
            trace.Add(vehicle, row.Ticks(timeColumn), place, row.At);
            vehicle.TaskMB = MergeValue(vehicle.TaskMB, client.TaskMB!.Value.Min, row, "taskMB");
            vehicle.LocalMBps = MergeValue(vehicle.LocalMBps, client.LocalMBps.Min, row, "localMBps");
        }

        if (hasFirstHourOfDay && hasLastHourOfDay)
        {
            throw table.Location.Field(timeColumn.Header)
                .Expected("dates with the times", "times of day on both sides of midnight, which could be of one day or of two");
        }
    }

    // Returns the x and y of a sample: metres, or longitude and latitude.
    private static Point PlaceOf(ClientDocument client, bool isTraceInDegrees, Row row)
    {
        if (client.Degrees() is { } degrees)
        {
            return new Point(degrees.Lon, degrees.Lat);
        }

        if (isTraceInDegrees)
        {
            throw row.At.Expected("lat and lon in every row", "none");
        }

        return new Point(client.XM!.Value, client.YM!.Value);
    }

    // Returns a vehicle's value after one more row, which gives NaN if it has none. Throws if two rows disagree.
    private static double? MergeValue(double? earlier, double given, Row row, string field)
    {
        if (double.IsNaN(given))
        {
            return earlier;
        }

        if (earlier is not null && earlier != given)
        {
            throw row.At.Field(field).Expected($"one value for each vehicle, here {earlier}", $"{given}");
        }

        return given;
    }

    // Read as seconds, a spreadsheet's day numbers would pass for a second or two of trace.
    private static void RefuseDayNumbers(Trace trace, Location timeColumnAt)
    {
        var startS = (double)trace.StartTicks / TimeSpan.TicksPerSecond;
        var lengthS = (trace.EndTicks - (double)trace.StartTicks) / TimeSpan.TicksPerSecond;
        var isFinerThanMilliseconds = trace.EndTicks % TimeSpan.TicksPerMillisecond != 0;
        if (startS is > DayNumberOf1970 and < DayNumberOf2100 && lengthS is > 0 and < 2 && isFinerThanMilliseconds)
        {
            throw timeColumnAt.Expected(
                "seconds or ISO 8601", "what look like a spreadsheet's day numbers. Format them as dates");
        }
    }
}
