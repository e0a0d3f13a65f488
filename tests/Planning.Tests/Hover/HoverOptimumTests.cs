using Fleet.Planning.Hover;
using Fleet.Planning.Hover.Policies;
using Fleet.Planning.Hover.Search;
using Xunit.Abstractions;

namespace Fleet.Planning.Tests.Hover;

/// <summary>
/// Checks <c>auto</c> and the lower bound against independent optima, to the precision that docs/hover.md states.
/// </summary>
public class HoverOptimumTests(ITestOutputHelper output)
{
    public static TheoryData<string> CaseNames => Cases.Matching("hover-*.json");

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void Auto_reaches_the_reference_optimum(string name)
    {
        var mission = Scenarios.Case<HoverMission>(name);
        var optimumJ = Cases.Optimum(name).Value;

        var result = mission.Audited();

        Assert.Equal(optimumJ, result.ObjectiveJ, 1e-6 * optimumJ);
        Assert.Equal(0, result.Gap);

        // The reference optimum has nine digits.
        Assert.InRange(mission.Problem().Bound.LowerBoundJ, 0.8 * optimumJ, optimumJ * (1 + 1e-8));
    }

    [Fact]
    public void Clocks_for_a_fixed_order_match_a_linear_program()
    {
        foreach (var seed in Enumerable.Range(0, 240))
        {
            var mission = HoverMissions.Random(seed, 1 + (seed % 19), 1);
            var problem = mission.Problem();
            Job[] jobs = [.. problem.NearestJobs()];
            var expectedJ = HoverOracle.CuttingPlanes(mission, jobs);

            var costJ = new ClockSolver(problem).Solve(jobs);

            Assert.Equal(expectedJ, costJ, 1e-5 * (1 + expectedJ));
            Assert.Equal(costJ, new HoverSchedule([jobs], Overlap.Waiting).ObjectiveJ(problem), 1e-9 * costJ);
        }
    }

    [Fact]
    public void Auto_matches_a_linear_program_for_every_association_and_order()
    {
        foreach (var seed in Enumerable.Range(0, 12))
        {
            var mission = HoverMissions.Random(seed, 4, 2);
            var optimumJ = HoverOracle.Exhaustive(mission.Problem(), jobs => HoverOracle.CuttingPlanes(mission, jobs));

            Assert.Equal(optimumJ, mission.Audited().ObjectiveJ, 1e-5 * optimumJ);
        }
    }

    [Theory]
    [InlineData(1, 3, 30)]
    [InlineData(3, 12, 30)]
    [InlineData(5, 2, 60)]
    [InlineData(6, 3, 60)]
    [InlineData(7, 1, 18)]
    public void Auto_matches_exhaustive_search_and_the_bound_stays_below(int deviceCount, int pointCount, int missionCount)
    {
        foreach (var seed in Enumerable.Range(1000 * deviceCount, missionCount))
        {
            var mission = HoverMissions.Random(seed, deviceCount, pointCount);
            var problem = mission.Problem();
            var solver = new ClockSolver(problem);
            var optimumJ = HoverOracle.Exhaustive(problem, jobs => solver.Solve(jobs));

            Assert.Equal(optimumJ, mission.Audited().ObjectiveJ, 1e-6 * optimumJ);
            Assert.InRange(problem.Bound.LowerBoundJ, 0, optimumJ * (1 + 1e-12));
        }
    }

    [Theory]
    [InlineData(8, 3, 60)]
    [InlineData(9, 2, 12)]
    public void Local_search_alone_comes_within_half_a_percent(int deviceCount, int pointCount, int missionCount)
    {
        var excesses = new List<double>();
        foreach (var seed in Enumerable.Range(1000 * deviceCount, missionCount))
        {
            var problem = HoverMissions.Random(seed, deviceCount, pointCount).Problem();
            var searched = Auto.Search(problem);
            var optimumJ = ExactSearch.Improve(problem, searched).ObjectiveJ(problem);
            excesses.Add((searched.ObjectiveJ(problem) / optimumJ) - 1);
        }

        output.WriteLine($"{deviceCount} devices: mean excess {excesses.Average():P3}, worst {excesses.Max():P3}");
        Assert.All(excesses, excess => Assert.InRange(excess, -1e-12, 0.005));
    }

    [Theory]
    [InlineData(4, 2)]
    [InlineData(14, 20)]
    [InlineData(90, 3)]
    public void Every_policy_passes_the_audit_and_none_beats_auto_or_the_bound(int deviceCount, int pointCount)
    {
        foreach (var seed in Enumerable.Range(0, 18))
        {
            var mission = HoverMissions.Random(seed, deviceCount, pointCount);
            var autoJ = mission.Audited().ObjectiveJ;

            Assert.All(HoverPolicies.Names.Skip(1), policy => Assert.True(autoJ <= mission.Audited(policy).ObjectiveJ, policy));
            Assert.InRange(mission.Problem().Bound.LowerBoundJ, 0, autoJ * (1 + 1e-12));
        }
    }

    [Theory]
    [InlineData(12, 3, 1.02, 12.4)]
    [InlineData(200, 8, 0.16, 4.3)]
    [InlineData(1200, 8, 0.10, 2.1)]
    public void The_gaps_on_hard_missions_are_as_documented(
        int deviceCount, int pointCount, double meanPercent, double worstPercent)
    {
        var gaps = Enumerable.Range(0, 36)
            .Select(seed => HoverMissions.Random(seed, deviceCount, pointCount).Audited().Gap)
            .ToList();

        output.WriteLine($"{deviceCount} devices: mean gap {gaps.Average():P2}, worst {gaps.Max():P2}");
        Assert.Equal(meanPercent, 100 * gaps.Average(), precision: 2);
        Assert.Equal(worstPercent, 100 * gaps.Max(), precision: 1);
    }
}
