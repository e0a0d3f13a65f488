// Fits power to speed by least squares over steady stretches. The curve is the polynomial of lowest degree, from 2 up,
// that fits nearly as well as any that the number of different speeds can support. It holds only between those speeds.

using MathNet.Numerics;

namespace Fleet.Planning.Flight;

/// <summary>All the steady flight at about one speed: its total duration, and its mean speed and power.</summary>
internal readonly record struct FlownSpeed(double SpeedMps, double DurationS, double PowerW);

/// <summary>A polynomial fitted to the power in flight logs, the speeds between which it holds, and how well it fits.</summary>
/// <param name="Coefficients">From the constant term up.</param>
/// <param name="RmsErrorW">The root mean square of the error over the stretches.</param>
/// <param name="ExplainedShare">The share of the variance in the stretches' power that the curve explains: R².</param>
internal sealed record PowerFit(
    double[] Coefficients, double MinSpeedMps, double MaxSpeedMps, double RmsErrorW, double ExplainedShare)
{
    /// <summary>A fit needs this many different speeds.</summary>
    public const int MinSpeedCount = 3;

    /// <summary>Speeds closer together than this count as one.</summary>
    public const double SpeedStepMps = 1;

    // A little under the step, so that speeds which were meant to be one step apart count as two.
    private const double MinSpeedGapMps = 0.9 * SpeedStepMps;

    // A speed below this is the drift of a hover, and the noise of measuring it.
    private const double MaxHoverMps = 0.5;

    private const int MinDegree = 2;
    private const int MaxDegree = 5;

    // A degree fits nearly as well as the highest if its error is within this factor, plus this share of the mean power.
    private const double MaxErrorRatio = 1.1;
    private const double NegligibleErrorShare = 1e-6;

    // Power that varies by no more than this share of its mean is constant, and leaves nothing to explain.
    private const double NegligibleDeviationShare = 1e-9;

    /// <summary>The different speeds that were held, in rising order.</summary>
    public static List<FlownSpeed> SpeedsOf(IEnumerable<SteadyStretch> stretches)
    {
        var speeds = new List<FlownSpeed>();
        foreach (var stretch in stretches.OrderBy(stretch => stretch.SpeedMps))
        {
            if (speeds.Count > 0 && stretch.SpeedMps - speeds[^1].SpeedMps < MinSpeedGapMps)
            {
                speeds[^1] = Merge(speeds[^1], stretch);
            }
            else
            {
                speeds.Add(new FlownSpeed(stretch.SpeedMps, stretch.DurationS, stretch.PowerW));
            }
        }

        return speeds;
    }

    /// <summary>Fits a curve to the stretches. Returns null if they hold too few different speeds.</summary>
    public static PowerFit? Of(IReadOnlyList<SteadyStretch> stretches)
    {
        var flown = SpeedsOf(stretches);
        if (flown.Count < MinSpeedCount)
        {
            return null;
        }

        double[] speedsMps = [.. stretches.Select(stretch => stretch.SpeedMps)];
        double[] powersW = [.. stretches.Select(stretch => stretch.PowerW)];
        var fits = new List<(double[] Coefficients, double ErrorW)>();
        for (var degree = MinDegree; degree <= MaxDegreeFor(flown.Count); degree++)
        {
            var coefficients = Fit.Polynomial(speedsMps, powersW, degree);
            var errorW = RmsErrorOf(speedMps => Polynomial.Evaluate(speedMps, coefficients), stretches);
            fits.Add((coefficients, errorW));
        }

        var meanW = powersW.Average();
        var maxErrorW = (MaxErrorRatio * fits[^1].ErrorW) + (NegligibleErrorShare * Math.Abs(meanW));
        var simplest = fits.First(fit => fit.ErrorW <= maxErrorW);
        return new PowerFit(
            simplest.Coefficients,
            MinSpeedMps: flown[0].SpeedMps < MaxHoverMps ? 0 : Math.Round(flown[0].SpeedMps, 2),
            MaxSpeedMps: Math.Round(flown[^1].SpeedMps, 2),
            simplest.ErrorW,
            ExplainedShareOf(simplest.ErrorW, meanW, stretches));
    }

    public Airframe ToAirframe(string name) => new(name, new PolynomialCurve(Coefficients), MinSpeedMps, MaxSpeedMps);

    // The means are weighted by duration.
    private static FlownSpeed Merge(FlownSpeed flown, SteadyStretch stretch)
    {
        var durationS = flown.DurationS + stretch.DurationS;
        var share = stretch.DurationS / durationS;
        return new FlownSpeed(
            double.Lerp(flown.SpeedMps, stretch.SpeedMps, share), durationS, double.Lerp(flown.PowerW, stretch.PowerW, share));
    }

    // Up to a cubic, a curve may have as many terms as there are speeds. A higher degree must leave two speeds to spare.
    private static int MaxDegreeFor(int speedCount) =>
        speedCount <= 4 ? speedCount - 1 : Math.Clamp(speedCount - 3, 3, MaxDegree);

    private static double ExplainedShareOf(double errorW, double meanW, IReadOnlyList<SteadyStretch> stretches)
    {
        var deviationW = RmsErrorOf(_ => meanW, stretches);
        var powerVaries = deviationW > NegligibleDeviationShare * Math.Abs(meanW);
        return powerVaries ? Math.Clamp(1 - Math.Pow(errorW / deviationW, 2), 0, 1) : 0;
    }

    private static double RmsErrorOf(Func<double, double> curve, IReadOnlyList<SteadyStretch> stretches) =>
        Math.Sqrt(stretches.Average(stretch => Math.Pow(curve(stretch.SpeedMps) - stretch.PowerW, 2)));
}
