// Fits power to speed by least squares over steady stretches. The curve is the polynomial of lowest degree, from 2 up,
// that fits nearly as well as any that the number of different speeds can support. It holds only between those speeds.

using MathNet.Numerics;

namespace Fleet.Planning.Flight;

/// <summary>The steady flight at about one speed.</summary>
internal readonly record struct FlownSpeed(double SpeedMps, double DurationS, double PowerW);

/// <param name="RmsErrorW">Over the stretches.</param>
/// <param name="ExplainedShare">Of the variance in the stretches' power: R².</param>
internal sealed record PowerFit(
    double[] Coefficients, double MinSpeedMps, double MaxSpeedMps, double RmsErrorW, double ExplainedShare)
{
    public const int FewestSpeeds = 3;

    /// <summary>Speeds closer together than this count as one.</summary>
    public const double SpeedStepMps = 1;

    // Drift in a hover, and the noise of measuring it.
    private const double HoverMps = 0.5;
    private const double NearlyAsWell = 1.1;

    /// <summary>The different speeds that were held, rising.</summary>
    public static List<FlownSpeed> SpeedsOf(IEnumerable<SteadyStretch> stretches)
    {
        var speeds = new List<FlownSpeed>();
        foreach (var (durationS, speedMps, powerW) in stretches.OrderBy(stretch => stretch.SpeedMps))
        {
            if (speeds is [.., var last] && speedMps - last.SpeedMps < 0.9 * SpeedStepMps)
            {
                var share = durationS / (last.DurationS + durationS);
                speeds[^1] = new(double.Lerp(last.SpeedMps, speedMps, share), last.DurationS + durationS,
                    double.Lerp(last.PowerW, powerW, share));
            }
            else
            {
                speeds.Add(new FlownSpeed(speedMps, durationS, powerW));
            }
        }

        return speeds;
    }

    /// <summary>Null where too few different speeds were held.</summary>
    public static PowerFit? Of(IReadOnlyList<SteadyStretch> stretches)
    {
        var flown = SpeedsOf(stretches);
        if (flown.Count < FewestSpeeds)
        {
            return null;
        }

        double[] speedsMps = [.. stretches.Select(stretch => stretch.SpeedMps)];
        double[] powersW = [.. stretches.Select(stretch => stretch.PowerW)];
        var (meanW, topDegree) = (powersW.Average(), flown.Count <= 4 ? flown.Count - 1 : Math.Clamp(flown.Count - 3, 3, 5));
        var fits = Enumerable.Range(2, topDegree - 1).Select(degree => Fit.Polynomial(speedsMps, powersW, degree))
            .Select(curve => (Curve: curve, ErrorW: RmsW(speedMps => Polynomial.Evaluate(speedMps, curve)))).ToArray();
        var (coefficients, errorW) = fits.First(fit => fit.ErrorW <= (NearlyAsWell * fits[^1].ErrorW) + (1e-6 * Math.Abs(meanW)));
        var spreadW = RmsW(_ => meanW);
        return new PowerFit(
            coefficients,
            flown[0].SpeedMps < HoverMps ? 0 : Math.Round(flown[0].SpeedMps, 2),
            Math.Round(flown[^1].SpeedMps, 2),
            errorW,
            spreadW > 1e-9 * Math.Abs(meanW) ? Math.Clamp(1 - Math.Pow(errorW / spreadW, 2), 0, 1) : 0);

        double RmsW(Func<double, double> curve) =>
            Math.Sqrt(stretches.Average(stretch => Math.Pow(curve(stretch.SpeedMps) - stretch.PowerW, 2)));
    }

    public Airframe ToAirframe(string name) => new(name, new PolynomialCurve(Coefficients), MinSpeedMps, MaxSpeedMps);
}
