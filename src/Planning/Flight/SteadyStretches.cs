// Finds the parts of a flight log that say something about the power curve: a few seconds at one velocity and one height.
// Speeding up, turning and climbing all draw power that level flight does not. One pass, in constant memory.

using MathNet.Numerics;

namespace Fleet.Planning.Flight;

/// <summary>One row of a flight log. Without a direction, the velocity lies along x.</summary>
internal readonly record struct LogSample(
    double TimeS, double VxMps, double VyMps, double PowerW, double? AltitudeM, double? ClimbMps);

/// <summary>The means over a few seconds of steady, level flight.</summary>
internal readonly record struct SteadyStretch(double DurationS, double SpeedMps, double PowerW);

internal static class FitStretches
{
    public const double ShortestS = 3;

    private const int FewestSamples = 3;
    private const double LongestGapS = 10;
    private const double MostAccelerationMps2 = 0.25;
    private const double MostClimbMps = 0.3;

    // Gusts move a velocity about this much even while the autopilot holds it.
    private const double JitterMps = 0.3, JitterShare = 0.04;

    // Below this speed the UAV may be standing on the ground.
    private const double StillMps = 1;

    /// <summary>Stretches that do not overlap, from the samples of one log in order of time.</summary>
    public static IEnumerable<SteadyStretch> Of(IEnumerable<LogSample> samples)
    {
        var window = new List<LogSample>();
        foreach (var sample in samples)
        {
            if (window is [.., var last] && sample.TimeS - last.TimeS is < 0 or > LongestGapS)
            {
                window.Clear();
            }

            window.Add(sample);
            if (window.Count < FewestSamples || sample.TimeS - window[0].TimeS < ShortestS)
            {
                continue;
            }

            var isSteady = IsSteady(window);
            if (isSteady)
            {
                yield return new SteadyStretch(
                    sample.TimeS - window[0].TimeS,
                    double.Hypot(MiddleMean(window, each => each.VxMps), MiddleMean(window, each => each.VyMps)),
                    MiddleMean(window, each => each.PowerW));
            }

            window.RemoveRange(0, isSteady ? window.Count - 1 : Math.Max(1, window.Count / 8));
        }
    }

    /// <summary>
    /// Leaves out standing and taxiing, which are steady and level too, but take far less power than any flight.
    /// </summary>
    public static SteadyStretch[] Airborne(IReadOnlyList<SteadyStretch> stretches)
    {
        double[] movingW =
            [.. stretches.Where(stretch => stretch.SpeedMps >= StillMps).Select(stretch => stretch.PowerW).Order()];
        if (movingW.Length == 0)
        {
            return [.. stretches];
        }

        var flyingW = Array.FindAll(movingW, powerW => powerW > 0.2 * movingW[movingW.Length / 2]).DefaultIfEmpty(double.MaxValue)
            .ToArray();

        // A hover takes more power than the cheapest forward flight.
        return [.. stretches.Where(
            stretch => stretch.PowerW >= (stretch.SpeedMps < StillMps ? 0.8 * flyingW[flyingW.Length / 10] : flyingW[0]))];
    }

    // The first steady window after a manoeuvre still holds its last moments, which the outer quarters take away.
    private static double MiddleMean(List<LogSample> window, Func<LogSample, double> figure) =>
        window.Select(figure).Order().Skip(window.Count / 4).SkipLast(window.Count / 4).Average();

    // Height is believed before vertical speed, which some autopilots log in the tilted frame of the airframe.
    private static bool IsSteady(List<LogSample> window)
    {
        var (vxMps, vyMps) = (window.Average(each => each.VxMps), window.Average(each => each.VyMps));
        var jitterMps = Math.Sqrt(window.Average(each => Math.Pow(each.VxMps - vxMps, 2) + Math.Pow(each.VyMps - vyMps, 2)));
        var climbMps = window[0].AltitudeM is null
            ? window.Average(each => each.ClimbMps ?? 0)
            : Slope(each => each.AltitudeM ?? 0);
        return jitterMps <= JitterMps + (JitterShare * double.Hypot(vxMps, vyMps))
            && Math.Abs(climbMps) <= MostClimbMps
            && Math.Abs(Slope(each => double.Hypot(each.VxMps, each.VyMps))) <= MostAccelerationMps2;

        double Slope(Func<LogSample, double> figure) =>
            Fit.Line([.. window.Select(each => each.TimeS)], [.. window.Select(figure)]).B;
    }
}
