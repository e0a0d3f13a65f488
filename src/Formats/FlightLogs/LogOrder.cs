using Fleet.Planning.Flight;

namespace Fleet.Formats.FlightLogs;

/// <summary>
/// Puts a log's rows in order of time. A log may also hold several flights whose clocks each start anew, and sorting would
/// shuffle those together. Such flights show as long runs of rows that are each in order and cover the same times.
/// </summary>
internal static class LogOrder
{
    // This many rows at each end of a run are left out when two runs are compared, as they may be out of place.
    private const int IgnoredEndRows = 10;

    // A run of this many rows or fewer is never a flight of its own.
    private const int MaxShortRunRows = 3 * IgnoredEndRows;

    // Rounding to 10 µs removes the error that a double has at the size of a Unix time.
    private const int TimeDecimals = 5;

    /// <summary>Returns each flight's samples in order of time, with times counted from the flight's first sample.</summary>
    public static IEnumerable<IEnumerable<LogSample>> Flights(LogSample[] rows)
    {
        var runBounds = RunBounds(rows);
        var flightStart = 0;
        for (var bound = 1; bound < runBounds.Count - 1; bound++)
        {
            var runStart = runBounds[bound];
            if (AreSeparateFlights(rows, runBounds[bound - 1], runStart, runBounds[bound + 1]))
            {
                yield return InOrder(rows, flightStart, runStart);
                flightStart = runStart;
            }
        }

        yield return InOrder(rows, flightStart, rows.Length);
    }

    // Returns 0, each index at which the time steps back, and the number of rows.
    private static List<int> RunBounds(LogSample[] rows)
    {
        List<int> bounds = [0];
        for (var index = 1; index < rows.Length; index++)
        {
            if (rows[index].TimeS < rows[index - 1].TimeS)
            {
                bounds.Add(index);
            }
        }

        bounds.Add(rows.Length);
        return bounds;
    }

    // Whether the runs [firstStart, secondStart) and [secondStart, secondEnd) are both long and overlap in time.
    private static bool AreSeparateFlights(LogSample[] rows, int firstStart, int secondStart, int secondEnd)
    {
        var shorterRunRows = Math.Min(secondStart - firstStart, secondEnd - secondStart);
        if (shorterRunRows <= MaxShortRunRows)
        {
            return false;
        }

        var firstStartS = rows[firstStart + IgnoredEndRows].TimeS;
        var firstEndS = rows[secondStart - IgnoredEndRows].TimeS;
        var secondStartS = rows[secondStart + IgnoredEndRows].TimeS;
        var secondEndS = rows[secondEnd - IgnoredEndRows].TimeS;
        return secondStartS < firstEndS && firstStartS < secondEndS;
    }

    private static IEnumerable<LogSample> InOrder(LogSample[] rows, int start, int end)
    {
        var flight = new ArraySegment<LogSample>(rows, start, end - start);
        var startS = flight.Select(row => row.TimeS).DefaultIfEmpty().Min();
        return flight.OrderBy(row => row.TimeS).Select(row => row with { TimeS = Math.Round(row.TimeS - startS, TimeDecimals) });
    }
}
