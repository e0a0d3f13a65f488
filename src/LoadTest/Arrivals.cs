using System.Diagnostics;
using Fleet.Planning.Missions;

namespace Fleet.LoadTest;

/// <summary>How batches or missions are spread over time.</summary>
internal enum ArrivalPattern
{
    /// <summary>The gaps are equal.</summary>
    Steady,

    /// <summary>The gaps are exponentially distributed, with the same mean.</summary>
    Poisson,

    /// <summary>The gaps are equal, but the rate is five times as high in the middle tenth of the time.</summary>
    Flash,
}

/// <summary>Says when things are due. The times follow from the pattern alone, never from how the service copes.</summary>
internal static class Arrivals
{
    private const double BurstRateFactor = 5;
    private const double BurstTimeShare = 0.1;

    /// <summary>Returns the due times in order, from 0 up to but not including <paramref name="durationS"/>.</summary>
    /// <param name="stream">Chooses the random stream of Poisson arrivals.</param>
    /// <param name="phase">The share of a gap, from 0 to 1, before the first arrival. It staggers steady streams.</param>
    public static IEnumerable<double> TimesS(ArrivalPattern pattern, double perS, double durationS, int stream, double phase = 0)
    {
        var random = new SeededRandom(seed: 1, stream);

        // Time is counted in mean gaps, each of which lasts 1 / perS.
        var elapsedGaps = pattern == ArrivalPattern.Poisson ? NextGap() : phase;
        while (true)
        {
            var steadyS = elapsedGaps / perS;
            var timeS = pattern == ArrivalPattern.Flash ? WithBurst(steadyS, durationS) : steadyS;
            if (timeS >= durationS)
            {
                yield break;
            }

            yield return timeS;
            elapsedGaps += NextGap();
        }

        double NextGap() => pattern == ArrivalPattern.Poisson ? -Math.Log(1 - random.NextDouble()) : 1;
    }

    /// <summary>Waits for a time on a clock, and never returns before it.</summary>
    public static async Task UntilAsync(this Stopwatch clock, double timeS, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var leftS = timeS - clock.Elapsed.TotalSeconds;
        while (leftS > 0)
        {
            await Task.Delay((int)Math.Ceiling(leftS * 1000), cancellation);
            leftS = timeS - clock.Elapsed.TotalSeconds;
        }
    }

    /// <summary>Maps a time of the steady stream to real time. The stream's time runs faster during the burst.</summary>
    private static double WithBurst(double steadyS, double durationS)
    {
        var burstStartS = durationS * (1 - BurstTimeShare) / 2;
        var steadyBurstLengthS = durationS * BurstTimeShare * BurstRateFactor;
        var inBurstS = Math.Clamp(steadyS - burstStartS, 0, steadyBurstLengthS);
        return steadyS - inBurstS + (inBurstS / BurstRateFactor);
    }
}
