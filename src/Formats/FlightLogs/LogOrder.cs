using Fleet.Planning.Flight;

namespace Fleet.Formats.FlightLogs;

/// <summary>
/// Puts a log's rows in order of time. A log may also hold several flights whose clocks each start anew, and sorting would
/// shuffle those together. They show as long runs in order that cover the same times.
/// </summary>
internal static class LogOrder
{
    // So many rows at each end of a run are left out of that comparison, as they may be strays.
    private const int Strays = 10;

    /// <summary>Each flight's samples in order, with times from its first.</summary>
    public static IEnumerable<IEnumerable<LogSample>> Flights(LogSample[] rows)
    {
        var stepsBack = Enumerable.Range(0, rows.Length).Skip(1).Where(at => rows[at].TimeS < rows[at - 1].TimeS);
        int[] runs = [0, .. stepsBack, rows.Length];
        int[] starts = [0, .. runs.Zip(runs.Skip(1), runs.Skip(2)).Where(Overlap).Select(run => run.Second), rows.Length];
        return starts.Zip(starts.Skip(1), (from, to) => InOrder(new ArraySegment<LogSample>(rows, from, to - from)));

        bool Overlap((int From, int Middle, int To) pair) =>
            Math.Min(pair.Middle - pair.From, pair.To - pair.Middle) > 3 * Strays
            && rows[pair.Middle + Strays].TimeS < rows[pair.Middle - Strays].TimeS
            && rows[pair.From + Strays].TimeS < rows[pair.To - Strays].TimeS;
    }

    // Rounding takes away what a double adds to a Unix time.
    private static IEnumerable<LogSample> InOrder(ArraySegment<LogSample> rows)
    {
        var startS = rows.Select(row => row.TimeS).DefaultIfEmpty().Min();
        return rows.OrderBy(row => row.TimeS).Select(row => row with { TimeS = Math.Round(row.TimeS - startS, 5) });
    }
}
