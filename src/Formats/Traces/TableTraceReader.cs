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
    public static readonly ColumnSpec Time = new(
        "timeS", ["timeS", "time", "t", "tS", "timestamp", "timestampS", "timestep", "timestepTime", "dateTime", "timeUtc",
            "seconds"], IsNumber: true);

    public static Trace Read(Table table, Action<string> warn) => new Trace(table.Location).Fill(trace =>
    {
        table.WarnOfUnits(warn);
        var (time, id) = (table.Find(Time.Name)!, table.Find("id"));
        var (nearStart, nearEnd) = (false, false);
        trace.InDegrees = table.Find("lat") is not null;
        foreach (var (row, client) in RowBinder.Bind(table, new ClientDocument { TaskMB = Absent, LocalMBps = Absent }, []))
        {
            var vehicle = trace.VehicleNamed(id is null ? "c1" : row.Name(id), row.At);
            var hour = Timestamp.TimeOfDay(row.Text(time)) / TimeSpan.TicksPerHour;
            (nearStart, nearEnd) = (nearStart || hour == 0, nearEnd || hour == 23);
            var place = (client.Degrees(), trace.InDegrees) switch
            {
                ({ } degrees, _) => new Point(degrees.Lon, degrees.Lat),
                (null, false) => new Point(client.XM!.Value, client.YM!.Value),
                _ => throw row.At.Expected("lat and lon in every row", "none"),
            };
            trace.Add(vehicle, row.Ticks(time), place, row.At);
            vehicle.TaskMB = Agreed(vehicle.TaskMB, client.TaskMB!.Value.Min, row, "taskMB");
            vehicle.LocalMBps = Agreed(vehicle.LocalMBps, client.LocalMBps.Min, row, "localMBps");
        }

        if (nearStart && nearEnd)
        {
            throw table.Location.Field(time.Header)
                .Expected("dates with the times", "times of day on both sides of midnight, which could be of one day or of two");
        }

        // A spreadsheet counts days from 1900, so its dates from 1970 to 2100 would pass for a second or two of trace.
        var (startS, lengthS) = (trace.StartTicks / 1e7, (trace.EndTicks - (double)trace.StartTicks) / 1e7);
        if (startS is > 25_569 and < 73_051 && lengthS is > 0 and < 2 && trace.EndTicks % 10_000 != 0)
        {
            throw table.Location.Field(time.Header)
                .Expected("seconds or ISO 8601", "what look like a spreadsheet's day numbers. Format them as dates");
        }
    });

    private static Spread Absent => new(double.NaN, double.NaN);

    private static double? Agreed(double? earlier, double given, Row row, string field) =>
        double.IsNaN(given) ? earlier
        : earlier is null || earlier == given ? given
        : throw row.At.Field(field).Expected($"one value for each vehicle, here {earlier}", $"{given}");
}
