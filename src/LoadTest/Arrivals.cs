using Fleet.Planning.Missions;

namespace Fleet.LoadTest;

internal enum ArrivalPattern
{
    Steady,
    Poisson,

    /// <summary>Steady, but for a crowd in the middle tenth of the time.</summary>
    Flash,
}

/// <summary>When things are due. The times follow from the pattern alone, never from how the service copes.</summary>
internal static class Arrivals
{
    private const double CrowdFactor = 5;
    private const double CrowdShare = 0.1;

    /// <param name="phase">From 0 to 1, the part of a gap before the first, which keeps steady streams out of step.</param>
    public static IEnumerable<double> TimesS(ArrivalPattern pattern, double perS, double durationS, int stream, double phase = 0)
    {
        var random = new SeededRandom(seed: 1, stream);
        for (var gaps = pattern == ArrivalPattern.Poisson ? Gap() : phase; ; gaps += Gap())
        {
            var timeS = pattern == ArrivalPattern.Flash ? Crowded(gaps / perS, durationS) : gaps / perS;
            if (timeS >= durationS)
            {
                yield break;
            }

            yield return timeS;
        }

        double Gap() => pattern == ArrivalPattern.Poisson ? -Math.Log(1 - random.NextDouble()) : 1;
    }

    /// <summary>Waits for a time on a clock, and never returns before it.</summary>
    public static async Task UntilAsync(this System.Diagnostics.Stopwatch clock, double timeS, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        while (timeS - clock.Elapsed.TotalSeconds is > 0 and var leftS)
        {
            await Task.Delay((int)Math.Ceiling(leftS * 1000), cancellation);
        }
    }

    // The steady stream's time runs faster while the crowd lasts.
    private static double Crowded(double steadyS, double durationS)
    {
        var inCrowdS = Math.Clamp(steadyS - (durationS * (1 - CrowdShare) / 2), 0, durationS * CrowdShare * CrowdFactor);
        return steadyS - inCrowdS + (inCrowdS / CrowdFactor);
    }
}
