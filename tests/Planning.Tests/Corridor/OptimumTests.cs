using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;
using Fleet.Planning.Missions;
using Xunit.Abstractions;

namespace Fleet.Planning.Tests.Corridor;

/// <summary>The optimal policy against reference cases, independent solvers and small cases with known answers.</summary>
public class OptimumTests(ITestOutputHelper output)
{
    public static TheoryData<string> ReferenceCases => Cases.Matching("corridor-*.json");

    [Theory]
    [MemberData(nameof(ReferenceCases))]
    public void Reference_cases_reach_their_optima(string name)
    {
        var mission = Scenarios.Case<CorridorMission>(name);
        if (Cases.Optimum(name) is not { } optimumJ)
        {
            Assert.Throws<InfeasibleException>(() => CorridorPlanner.Plan(mission));
            return;
        }

        var result = CorridorPlanner.Plan(mission);

        CorridorAudit.Check(mission, result);
        Assert.Equal(optimumJ, result.EnergyJ, optimumJ * Exactness.Reference);
    }

    [Theory]
    [InlineData("aligned", 9, 50)]
    [InlineData("nested", 9, 50)]
    [InlineData("nested", 40, 5)]
    [InlineData("tight", 9, 100)]
    [InlineData("deadlines", 9, 120)]
    [InlineData("deadlines", 40, 20)]
    public void Level_flights_match_a_linear_program(string kind, int maxCount, int seedCount)
    {
        var flown = 0;
        foreach (var seed in Sample.Seeds(seedCount))
        {
            var mission = Sample.Draw(kind, seed, maxCount);
            var result = Sample.TryPlan(mission);
            var optimumJ = LinearOracle.EnergyJ(mission);
            if (result is null || optimumJ is null)
            {
                Assert.True(result is null && optimumJ is null, $"Seed {seed}: only one of the two finds a flight.");
                continue;
            }

            var excess = (result.EnergyJ / optimumJ.Value) - 1;
            Assert.True(Math.Abs(excess) < Exactness.Reference, $"Seed {seed}: {result.EnergyJ} J against {optimumJ} J");
            CorridorAudit.Check(mission, result);
            flown++;
        }

        Assert.True(flown >= seedCount / 4, $"Only {flown} missions were feasible.");
    }

    [Theory]
    [InlineData(764)]
    [InlineData(5083)]
    [InlineData(15003)]
    public void Deadlines_on_which_a_corrector_cycles_are_solved(int seed)
    {
        var mission = Sample.Draw("deadlines", seed);

        Assert.Equal(1, CorridorPlanner.Plan(mission).EnergyJ / LinearOracle.EnergyJ(mission).Value, Exactness.Reference);
    }

    [Fact]
    public void Altitudes_match_an_exhaustive_search()
    {
        var worst = 0.0;
        var climbed = 0;
        foreach (var seed in Sample.Seeds(300))
        {
            var mission = Sample.Draw("altitude", seed, maxCount: 5);
            var result = Sample.TryPlan(mission);
            var optimumJ = new AltitudeOracle(mission).MinEnergyJ();
            if (result is null)
            {
                Assert.True(double.IsInfinity(optimumJ), $"Seed {seed} is refused, but can be flown on {optimumJ} J.");
                continue;
            }

            var excess = (result.EnergyJ / optimumJ) - 1;
            Assert.True(Math.Abs(excess) <= Exactness.FewAltitudes, $"Seed {seed}: {result.EnergyJ} J against {optimumJ} J");
            CorridorAudit.Check(mission, result);
            worst = Math.Max(worst, excess);
            if (result.Legs.DistinctBy(leg => leg.AltitudeM).Count() > 1)
            {
                climbed++;
            }
        }

        output.WriteLine($"Worst excess over the exhaustive search: {worst:0.0e0}");
        Assert.True(climbed > 30, $"Only {climbed} plans changed altitude.");
    }

    [Fact]
    public void No_run_of_nodes_is_better_at_another_of_many_altitudes()
    {
        foreach (var seed in Sample.Seeds(6))
        {
            var uploadS = new Spread(1, 4 + (seed % 3 * 8));
            var mission = PaperSetting.Assume(14, seed, lengthM: 300 + (seed % 5 * 300), uploadS: uploadS);
            mission = mission with { Altitude = new() { MinM = 10, MaxM = 110, StepM = 2, ClimbJPerM = seed % 2 == 0 ? 3 : 20 } };
            var result = CorridorPlanner.Plan(mission);

            CorridorAudit.Check(mission, result);
            var excess = (result.EnergyJ / new AltitudeOracle(mission).MinEnergyNearJ(result)) - 1;
            Assert.InRange(excess, -Exactness.FewAltitudes, Exactness.ManyAltitudes);
        }
    }

    [Fact]
    public void After_its_last_binding_corner_the_flight_slows_to_cruise()
    {
        var node = Sample.Node("g1", 0, 60, 1) with { ComputeS = 0.2, DeadlineS = 1.2 };

        Assert.Equal(173.21, CorridorPlanner.Plan(Sample.Mission(Airframe.FixedWing, 60, node)).EnergyJ, 0.005);
    }

    [Theory]
    [InlineData(new[] { 0.0, 0, 0 }, new[] { 20.0, 70, 300 }, new[] { 2, 5, 13.9895 })]
    [InlineData(new[] { 0.0, 230, 280 }, new[] { 300.0, 300, 300 }, new[] { 13.9895, 5, 2 })]
    public void A_common_start_only_speeds_up_and_a_common_end_only_slows(double[] startsM, double[] endsM, double[] speedsMps)
    {
        var nodes = startsM.Select((startM, node) => Sample.Node($"g{node}", startM, endsM[node], 10));
        var legs = CorridorPlanner.Plan(Sample.Mission(Airframe.Hexacopter, 300, [.. nodes])).Legs;

        Assert.Equal(speedsMps, legs.Select(leg => Math.Round(leg.SpeedMps, 4)));
    }

    [Fact]
    public void A_short_range_inside_a_long_one_interrupts_its_upload()
    {
        var mission = Sample.Mission(Airframe.Hexacopter, 100, Sample.Node("long", 0, 100, 40), Sample.Node("short", 40, 60, 10));
        var result = CorridorPlanner.Plan(mission);

        Assert.Equal(2, Assert.Single(result.Legs).SpeedMps, 1e-9);
        Assert.Equal(["long", "short", "long"], result.Services.Select(service => service.Node));
    }

    [Fact]
    public void A_rotary_wing_creeps_as_hovers_and_dashes()
    {
        var mission = Sample.Mission(Airframe.Rotary, 30, Sample.Node("a", 0, 20, 15), Sample.Node("b", 10, 30, 15));
        var result = CorridorPlanner.Plan(mission);

        CorridorAudit.Check(mission, result);
        Assert.Equal(30 * Airframe.Rotary.Envelope.PowerW(1), result.EnergyJ, 1e-6);
        var dashMps = Math.Round(Airframe.Rotary.Envelope.Mix(1).FastMps, 6);
        Assert.Equal([0, dashMps, 0], result.Legs.Select(leg => Math.Round(leg.SpeedMps, 6)));
    }

    [Theory]
    [InlineData("aligned")]
    [InlineData("nested")]
    [InlineData("deadlines")]
    public void Long_missions_pass_the_audit(string kind)
    {
        // Seed 30 leaves a stretch at the very edge of a flat part of the envelope.
        foreach (var seed in Sample.Seeds(3).Append(30))
        {
            var drawn = Sample.Draw(kind, seed, maxCount: 3000);
            var mission = drawn with { Airframe = drawn.Airframe.CanHover ? drawn.Airframe : Airframe.Rotary };

            // The deadlines have nothing, a little or a lot to spare.
            mission = WithFeasibleDeadlines(mission, topSpeedShare: seed % 2 == 0 ? 1 : 0.9, slackS: seed % 3 * 5);

            CorridorAudit.Check(mission, CorridorPlanner.Plan(mission));
        }
    }

    // Replaces each deadline with the node's finishing time in a fast flight that is known to work, plus some slack.
    private static CorridorMission WithFeasibleDeadlines(CorridorMission mission, double topSpeedShare, double slackS)
    {
        // At constant power the cheapest flight is the fastest.
        var fastFlight = mission with
        {
            Airframe = new Airframe("dash", new PolynomialCurve([100]), 0, mission.Airframe.MaxSpeedMps * topSpeedShare),
            Nodes = [.. mission.Nodes.Select(node => node with { DeadlineS = null })],
        };
        var uploadEndsS = CorridorPlanner.Plan(fastFlight).Services.ToLookup(service => service.Node, service => service.EndS);
        return mission with { Nodes = [.. mission.Nodes.Select(WithFeasibleDeadline)] };

        CorridorNode WithFeasibleDeadline(CorridorNode node) =>
            node.DeadlineS is null ? node : node with { DeadlineS = uploadEndsS[node.Id].Max() + node.ComputeS + slackS };
    }
}
