using MathNet.Numerics.Distributions;

namespace Fleet.Missions.Comparisons;

/// <summary>One metric of one policy over the seeds. An interval is given as its half-width, and needs two seeds.</summary>
/// <param name="Count">The seeds behind the mean.</param>
/// <param name="Pairs">The seeds behind the ratio: those that count for both this policy and the first.</param>
/// <param name="Ratio">This policy's mean over the first policy's, on those seeds. Null if the latter is 0.</param>
internal sealed record Estimate(int Count, double Mean, double? Ci95, int Pairs, double? Ratio, double? RatioCi95)
{
    // A two-sided 95% interval leaves 2.5% in each tail.
    private const double UpperQuantile = 0.975;

    /// <summary>Estimates a policy's mean, and its ratio to the reference policy's. Returns null if no seed counts.</summary>
    /// <param name="figures">The policy's figure for each seed, or null for a seed that does not count.</param>
    /// <param name="reference">The same for the experiment's first policy.</param>
    public static Estimate? Of(double?[] figures, double?[] reference)
    {
        double[] counted = [.. figures.OfType<double>()];
        if (counted.Length == 0)
        {
            return null;
        }

        var pairs = figures.Zip(reference)
            .Where(pair => pair is (not null, not null))
            .Select(pair => (Own: pair.First!.Value, Reference: pair.Second!.Value))
            .ToArray();
        var estimate = new Estimate(counted.Length, MeanOf(counted), HalfWidth(counted), pairs.Length, null, null);
        if (pairs.Length == 0)
        {
            return estimate;
        }

        var referenceMean = MeanOf([.. pairs.Select(pair => pair.Reference)]);
        if (referenceMean == 0)
        {
            return estimate;
        }

        // This is the ratio estimator (Cochran, Sampling Techniques). In a mean of ratios, one seed near 0 could dominate.
        var ratio = MeanOf([.. pairs.Select(pair => pair.Own)]) / referenceMean;
        var residuals = Array.ConvertAll(pairs, pair => (pair.Own - (ratio * pair.Reference)) / referenceMean);
        return estimate with { Ratio = ratio, RatioCi95 = HalfWidth(residuals) };
    }

    // Averaging the differences from the first figure makes equal figures give exactly their own value, and no spread.
    private static double MeanOf(double[] figures) => figures[0] + figures.Average(figure => figure - figures[0]);

    /// <summary>Half the width of the 95% Student-t interval of the mean. Null for fewer than two figures.</summary>
    private static double? HalfWidth(double[] figures)
    {
        var count = figures.Length;
        if (count < 2)
        {
            return null;
        }

        var mean = MeanOf(figures);
        var variance = figures.Sum(figure => (figure - mean) * (figure - mean)) / (count - 1);
        var standardError = Math.Sqrt(variance / count);
        return StudentT.InvCDF(location: 0, scale: 1, freedom: count - 1, UpperQuantile) * standardError;
    }
}
