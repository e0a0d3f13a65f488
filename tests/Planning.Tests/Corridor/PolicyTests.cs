using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Flight;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Tests.Corridor;

/// <summary>What every policy must do, and the rule that each baseline follows.</summary>
public class PolicyTests
{
    private static readonly CorridorMission Overlapping =
        Sample.Mission(Airframe.Hexacopter, 150, Sample.Node("a", 0, 100, 20), Sample.Node("b", 50, 150, 10));

    public static TheoryData<string> Policies => [.. CorridorPolicy.All.Select(policy => policy.Name)];

    [Theory]
    [MemberData(nameof(Sample.Kinds), MemberType = typeof(Sample))]
    public void Every_policy_flies_or_refuses_and_none_beats_the_optimum(string kind)
    {
        foreach (var seed in Sample.Seeds(120))
        {
            var mission = Sample.Draw(kind, seed);
            var optimum = Sample.TryPlan(mission);
            foreach (var policy in CorridorPolicy.All)
            {
                var flown = mission with { Policy = policy.Name };
                if (Sample.TryPlan(flown) is not { } result)
                {
                    var mayRefuse = !policy.IsOnline
                        && (optimum is null || !mission.Airframe.CanHover || policy.Name == "constant-speed");
                    Assert.True(mayRefuse, $"{policy.Name} refuses seed {seed}");
                    continue;
                }

                CorridorAudit.Check(flown, result);
                var where = $"{policy.Name}, seed {seed}";
                if (result.Missed.IsEmpty)
                {
                    Assert.True(optimum is not null, $"{where}: it serves a mission that the optimal policy refuses");
                    var minJ = optimum.EnergyJ * (1 - Exactness.BetweenPlans(kind));
                    Assert.True(result.EnergyJ >= minJ, $"{where}: {result.EnergyJ} J against {optimum.EnergyJ} J");
                }
                else
                {
                    var mayMiss = policy.IsOnline && (!mission.Airframe.CanHover || kind is "tight" or "deadlines");
                    Assert.True(mayMiss, $"{where}: it misses {result.Missed.Length} nodes");
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Every_policy_flies_a_reference_case_of_each_kind(string policy)
    {
        foreach (var name in new[] { "aligned-30", "gaps-30", "nested-30", "tight-30", "deadlines-30", "altitude-4" })
        {
            var mission = Scenarios.Case<CorridorMission>($"corridor-{name}.json") with { Policy = policy };
            var canFly = policy switch
            {
                "constant-speed" => CorridorPlanner.Plan(mission with { Policy = "optimal" }).ConstantSpeedEnergyJ is not null,
                "stop-and-go" => mission.Airframe.CanHover,
                _ => true,
            };
            if (canFly)
            {
                CorridorAudit.Check(mission, CorridorPlanner.Plan(mission));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void With_no_nodes_every_policy_cruises(string policy)
    {
        var mission = Sample.Mission(Airframe.FixedWing, 1000) with { Policy = policy };

        Assert.Equal(2886.87, CorridorPlanner.Plan(mission).EnergyJ, 0.01);
        Assert.Equal(2886.87, CorridorPlanner.Plan(mission with { Altitude = new AltitudeLimits() }).EnergyJ, 0.01);
    }

    [Theory]
    [InlineData("optimal", new[] { 5.0 })]
    [InlineData("lds", new[] { 5, 3.333, 10 })]
    [InlineData("alg", new[] { 5.0 })]
    [InlineData("no-speed-altitude", new[] { 5.0 })]
    public void Baselines_fly_their_rules(string policy, double[] speedsMps)
    {
        var legs = CorridorPlanner.Plan(Overlapping with { Policy = policy }).Legs;

        Assert.Equal(speedsMps, legs.Select(leg => Math.Round(leg.SpeedMps, 3)));
    }

    [Theory]
    [InlineData("optimal", new[] { 3.0 })]
    [InlineData("eds", new[] { 5, 2.5 })]
    [InlineData("alg", new[] { 5, 2.5 })]
    [InlineData("no-speed-altitude", new[] { 5, 1.667 })]
    public void Baselines_meet_a_heavy_node_unprepared(string policy, double[] speedsMps)
    {
        var heavy = Overlapping.Nodes[1] with { UploadS = 30 };
        var mission = Overlapping with { Policy = policy, Nodes = [Overlapping.Nodes[0], heavy] };

        Assert.Equal(speedsMps, CorridorPlanner.Plan(mission).Legs.Select(leg => Math.Round(leg.SpeedMps, 3)));
    }

    [Theory]
    [InlineData("msmo")]
    [InlineData("bi-aco")]
    public void Random_searches_follow_the_seed(string policy)
    {
        var drawn = PaperSetting.Assume(12, uploadS: new Spread(2, 12));
        var mission = drawn with { Policy = policy, Altitude = new() { ClimbJPerM = 5 } };

        Assert.Equal(CorridorPlanner.Plan(mission).Digest, CorridorPlanner.Plan(mission).Digest);
        Assert.NotEqual(CorridorPlanner.Plan(mission).Digest, CorridorPlanner.Plan(mission with { Seed = 1 }).Digest);
    }

    [Theory]
    [InlineData("aligned")]
    [InlineData("nested")]
    [InlineData("deadlines")]
    public void Constant_speed_is_the_best_speed_that_serves_every_node(string kind)
    {
        foreach (var seed in Sample.Seeds(25))
        {
            var mission = Sample.Draw(kind, seed, maxCount: 5);
            var airframe = mission.Airframe;
            var steady = Sample.TryPlan(mission with { Policy = "constant-speed" });

            // Try speeds across the airframe's whole span, and one just above the chosen speed.
            var speedsMps = Enumerable.Range(1, 24)
                .Select(step => double.Lerp(airframe.MinSpeedMps, airframe.MaxSpeedMps, step / 24.0))
                .ToList();
            if (steady is not null)
            {
                speedsMps.Add(Math.Min(Assert.Single(steady.Legs).SpeedMps * 1.001, airframe.MaxSpeedMps));
            }

            var minScannedJ = speedsMps.Min(speedMps =>
                LinearOracle.EnergyJ(mission with { Airframe = new("steady", airframe.Curve, speedMps, speedMps) }));

            Assert.Equal(steady?.EnergyJ, Sample.TryPlan(mission)?.ConstantSpeedEnergyJ);
            if (minScannedJ is { } scannedJ)
            {
                Assert.True(steady is not null, $"Seed {seed} is refused, but one speed flies it on {scannedJ} J.");
                Assert.True(
                    steady.EnergyJ <= scannedJ * (1 + Exactness.Reference),
                    $"Seed {seed}: {steady.EnergyJ} J against {scannedJ} J");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Planning_can_be_cancelled(string policy) => Assert.Throws<OperationCanceledException>(
        () => CorridorPlanner.Plan(Overlapping with { Policy = policy }, new CancellationToken(canceled: true)));
}
