using Fleet.Missions.Comparisons;

namespace Fleet.Formats.Tests.Comparisons;

/// <summary>Means, ratios and their intervals over seeds.</summary>
public class EstimateTests
{
    // Student's t at 97.5%, from a printed table: 12.706 with one degree of freedom, 4.303 with two and 2.776 with four.
    [Fact]
    public void An_interval_follows_Students_t()
    {
        Assert.Equal(12.706, Estimate.Of([1, 3], [1, 3])!.Ci95!.Value, 0.001);
        Assert.Equal(2.776 * Math.Sqrt(2.5 / 5), Estimate.Of([1, 2, 3, 4, 5], new double?[5])!.Ci95!.Value, 0.001);
    }

    [Fact]
    public void Pairing_removes_what_the_seeds_share()
    {
        var estimate = Estimate.Of([2, 200, 2000], [1, 100, 1000])!;

        Assert.Equal(2, estimate.Ratio!.Value, 1e-12);
        Assert.Equal(0, estimate.RatioCi95!.Value, 1e-12);
    }

    [Fact]
    public void A_ratio_uses_only_the_seeds_that_both_policies_have()
    {
        var estimate = Estimate.Of([3, 4, 5, 100, null], [2, 2, 2, null, 1000])!;

        Assert.Equal((4, 28, 3, 2), (estimate.Count, estimate.Mean, estimate.Pairs, estimate.Ratio));
        Assert.Equal(4.303 * 0.5 / Math.Sqrt(3), estimate.RatioCi95!.Value, 0.001);
    }

    [Fact]
    public void What_cannot_be_known_is_left_out()
    {
        Assert.Null(Estimate.Of([null, null], [1, 2]));
        Assert.Equal(new Estimate(1, 6, null, 1, 3, null), Estimate.Of([6], [2]));
        Assert.Equal(new Estimate(3, 0.1, 0, 3, null, null), Estimate.Of([0.1, 0.1, 0.1], [0, 0, 0]));
    }
}
