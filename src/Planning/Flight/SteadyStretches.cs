// Finds the parts of a flight log that say something about the power curve: a few seconds at one velocity and one height.
// Speeding up, turning and climbing all draw power that level flight does not. One pass, in constant memory.

using MathNet.Numerics;

namespace Fleet.Planning.Flight;

/// <summary>One row of a flight log. Without a direction, the velocity lies along x.</summary>
internal readonly record struct LogSample(
    double TimeS, double VxMps, double VyMps, double PowerW, double? AltitudeM, double? ClimbMps);

/// <summary>The means over a few seconds of steady, level flight.</summary>
internal readonly record struct SteadyStretch(double DurationS, double SpeedMps, double PowerW);

/// <summary>Picks from a flight log the stretches that a power curve is fitted to.</summary>
internal static class SteadyStretches
{
    public const double MinDurationS = 3;

    private const int MinSamples = 3;
    private const double MaxGapS = 10;
    private const double MaxAccelerationMps2 = 0.25;
    private const double MaxClimbMps = 0.3;

    // Gusts move a velocity by about this much, plus this share of the speed, even while the autopilot holds it.
    private const double BaseJitterMps = 0.3;
    private const double JitterShare = 0.04;

    // Below this speed the UAV may be standing on the ground.
    private const double MinMovingMps = 1;

    // A moving UAV is taxiing if it draws no more than this share of the median power of all moving stretches.
    private const double MaxTaxiPowerShare = 0.2;

    // A hover takes more power than the cheapest forward flight. A still UAV therefore counts as hovering if it draws this
    // share of the 10th percentile of the power in forward flight.
    private const double MinHoverPowerShare = 0.8;

    /// <summary>Stretches that do not overlap, from the samples of one log in order of time.</summary>
    public static IEnumerable<SteadyStretch> Of(IEnumerable<LogSample> samples)
    {
        var window = new List<LogSample>();
        foreach (var sample in samples)
        {
            if (window.Count > 0 && IsBreak(window[^1], sample))
            {
                window.Clear();
            }

            window.Add(sample);
            var durationS = sample.TimeS - window[0].TimeS;
            if (window.Count < MinSamples || durationS < MinDurationS)
            {
                continue;
            }

            if (IsSteady(window))
            {
                var vxMps = InterquartileMean(window, each => each.VxMps);
                var vyMps = InterquartileMean(window, each => each.VyMps);
                var powerW = InterquartileMean(window, each => each.PowerW);
                yield return new SteadyStretch(durationS, double.Hypot(vxMps, vyMps), powerW);

                // The next stretch can start at the sample that ends this one.
                window.RemoveRange(0, window.Count - 1);
            }
            else
            {
                // Sliding by an eighth of the window keeps the work for each sample constant, however fast the log is.
                window.RemoveRange(0, Math.Max(1, window.Count / 8));
            }
        }
    }

    /// <summary>
    /// Leaves out standing and taxiing, which are steady and level too, but take far less power than any flight.
    /// </summary>
    public static SteadyStretch[] Airborne(IReadOnlyList<SteadyStretch> stretches)
    {
        var moving = stretches.Where(stretch => stretch.SpeedMps >= MinMovingMps);
        double[] movingW = [.. moving.Select(stretch => stretch.PowerW).Order()];
        if (movingW.Length == 0)
        {
            return [.. stretches];
        }

        var maxTaxiW = MaxTaxiPowerShare * movingW[movingW.Length / 2];

        // If no moving stretch draws the power to fly, both limits are out of reach and nothing counts as airborne.
        double[] flyingW = [.. movingW.Where(powerW => powerW > maxTaxiW).DefaultIfEmpty(double.MaxValue)];
        var minFlyingW = flyingW[0];
        var minHoverW = MinHoverPowerShare * flyingW[flyingW.Length / 10];
        return [.. stretches.Where(stretch => stretch.PowerW >= (stretch.SpeedMps < MinMovingMps ? minHoverW : minFlyingW))];
    }

    // Whether the clock went back between two samples, or too much time passed for them to share a stretch.
    private static bool IsBreak(LogSample previous, LogSample next) => next.TimeS - previous.TimeS is < 0 or > MaxGapS;

    // The first steady window after a manoeuvre still holds its last moments, which the outer quarters take away.
    private static double InterquartileMean(List<LogSample> window, Func<LogSample, double> figure)
    {
        var quarter = window.Count / 4;
        return window.Select(figure).Order().Skip(quarter).SkipLast(quarter).Average();
    }

    private static bool IsSteady(List<LogSample> window) =>
        HoldsVelocity(window)
        && Math.Abs(ClimbMps(window)) <= MaxClimbMps
        && Math.Abs(AccelerationMps2(window)) <= MaxAccelerationMps2;

    // Whether the velocity scatters about its mean by no more than gusts would explain.
    private static bool HoldsVelocity(List<LogSample> window)
    {
        var vxMps = window.Average(each => each.VxMps);
        var vyMps = window.Average(each => each.VyMps);
        var variance = window.Average(each => Math.Pow(each.VxMps - vxMps, 2) + Math.Pow(each.VyMps - vyMps, 2));
        return Math.Sqrt(variance) <= BaseJitterMps + (JitterShare * double.Hypot(vxMps, vyMps));
    }

    // Altitude is preferred to vertical speed, which some autopilots log in the tilted frame of the airframe.
    private static double ClimbMps(List<LogSample> window) => window[0].AltitudeM is null
        ? window.Average(each => each.ClimbMps ?? 0)
        : RateOfChange(window, each => each.AltitudeM ?? 0);

    private static double AccelerationMps2(List<LogSample> window) =>
        RateOfChange(window, each => double.Hypot(each.VxMps, each.VyMps));

    // The slope of the least-squares line through a figure against time.
    private static double RateOfChange(List<LogSample> window, Func<LogSample, double> figure)
    {
        double[] timesS = [.. window.Select(each => each.TimeS)];
        double[] values = [.. window.Select(figure)];
        var (_, slope) = Fit.Line(timesS, values);
        return slope;
    }
}
