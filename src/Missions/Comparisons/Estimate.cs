using MathNet.Numerics.Distributions;

namespace Fleet.Missions.Comparisons;

/// <summary>One metric of one policy over the seeds. An interval is given as its half-width, and needs two seeds.</summary>
/// <param name="Count">The seeds behind the mean.</param>
/// <param name="Pairs">The seeds behind the ratio: those that count for both this policy and the first.</param>
/// <param name="Ratio">This policy's mean over the first policy's, on those seeds. Null if the latter is 0.</param>
internal sealed record Estimate(int Count, double Mean, double? Ci95, int Pairs, double? Ratio, double? RatioCi95)
{
    /// <summary>Both lists are by seed, with null for a seed that does not count. Null if none does.</summary>
    public static Estimate? Of(double?[] figures, double?[] reference)
    {
        double[] own = [.. figures.OfType<double>()];
        if (own.Length == 0)
        {
            return null;
        }

        var pairs = figures.Zip(reference).Where(pair => pair is (not null, not null))
            .Select(pair => (Own: pair.First!.Value, Reference: pair.Second!.Value)).ToArray();
        var estimate = new Estimate(own.Length, MeanOf(own), HalfWidth(own), pairs.Length, null, null);
        if (pairs.Length == 0 || MeanOf([.. pairs.Select(pair => pair.Reference)]) is var unit && unit == 0)
        {
            return estimate;
        }

        // The ratio estimator (Cochran, Sampling Techniques). Unlike a mean of ratios, one seed near 0 cannot run away with it.
        var ratio = MeanOf([.. pairs.Select(pair => pair.Own)]) / unit;
        var residuals = Array.ConvertAll(pairs, pair => (pair.Own - (ratio * pair.Reference)) / unit);
        return estimate with { Ratio = ratio, RatioCi95 = HalfWidth(residuals) };
    }

    // Counting from the first figure makes equal figures give exactly their own value, and no spread.
    private static double MeanOf(double[] figures) => figures[0] + figures.Average(figure => figure - figures[0]);

    private static double? HalfWidth(double[] figures)
    {
        var (count, mean) = (figures.Length, MeanOf(figures));
        return count < 2
            ? null
            : StudentT.InvCDF(0, 1, count - 1, 0.975)
                * Math.Sqrt(figures.Sum(figure => (figure - mean) * (figure - mean)) / (count - 1) / count);
    }
}
