using Fleet.Formats.FlightLogs;
using Fleet.Planning.Flight;

namespace Fleet.Formats.Tests.FlightLogs;

public class LogOrderTests
{
    private static readonly int[] Seconds = [.. Enumerable.Range(0, 100)];

    [Fact]
    public void Rows_out_of_order_are_one_flight()
    {
        int[] reversed = [.. Enumerable.Reverse(Seconds)];
        int[] halvesSwapped = [.. Seconds[50..], .. Seconds[..50]];
        int[] oneRowLate = [.. Seconds[1..50], 0, .. Seconds[50..]];

        Assert.All([reversed, halvesSwapped, oneRowLate], times => Assert.Equal([Seconds], FlightsOf(times)));
    }

    [Fact]
    public void Flights_whose_clocks_start_anew_stay_apart() =>
        Assert.Equal([Seconds[..40], Seconds, Seconds[..60]], FlightsOf([.. Seconds[..40], .. Seconds, .. Seconds[..60]]));

    private static IEnumerable<int[]> FlightsOf(int[] times)
    {
        const double UnixStartS = 1.7e9;
        LogSample[] rows = [.. times.Select(timeS => new LogSample(UnixStartS + timeS, 0, 0, 0, null, null))];
        return LogOrder.Flights(rows).Select(flight => flight.Select(sample => (int)sample.TimeS).ToArray());
    }
}
