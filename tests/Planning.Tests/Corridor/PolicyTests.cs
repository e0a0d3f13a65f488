using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Flight;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Tests.Corridor;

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
                var mayMiss = policy.IsOnline && (!mission.Airframe.CanHover || kind is "tight" or "deadlines");
                Assert.True(
                    result.Missed.IsEmpty
                        ? result.EnergyJ >= optimum?.EnergyJ * (1 - (kind == "altitude" ? 1e-3 : 1e-7)) : mayMiss,
                    $"{policy.Name}, seed {seed}: {result.EnergyJ} J against {optimum?.EnergyJ} J, missing {result.Missed.Length}");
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
            if (policy != "constant-speed"
                || CorridorPlanner.Plan(mission with { Policy = "optimal" }).ConstantSpeedEnergyJ is not null)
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
    public void Baselines_fly_their_rules(string policy, double[] speedsMps) => Assert.Equal(
        speedsMps, CorridorPlanner.Plan(Overlapping with { Policy = policy }).Legs.Select(leg => Math.Round(leg.SpeedMps, 3)));

    [Theory]
    [InlineData("optimal", new[] { 3.0 })]
    [InlineData("eds", new[] { 5, 2.5 })]
    [InlineData("alg", new[] { 5, 2.5 })]
    [InlineData("no-speed-altitude", new[] { 5, 1.667 })]
    public void Baselines_meet_a_heavy_node_unprepared(string policy, double[] speedsMps)
    {
        var mission =
            Overlapping with { Policy = policy, Nodes = [Overlapping.Nodes[0], Overlapping.Nodes[1] with { UploadS = 30 }] };

        Assert.Equal(speedsMps, CorridorPlanner.Plan(mission).Legs.Select(leg => Math.Round(leg.SpeedMps, 3)));
    }

    [Theory]
    [InlineData("msmo")]
    [InlineData("bi-aco")]
    public void Random_searches_follow_the_seed(string policy)
    {
        var mission = PaperSetting.Assume(
            12, uploadS: new Spread(2, 12)) with
        { Policy = policy, Altitude = new() { ClimbJPerM = 5 } };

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
            var (airframe, steady) = (mission.Airframe, Sample.TryPlan(mission with { Policy = "constant-speed" }));
            var scannedJ = Enumerable.Range(1, 24)
                .Select(step => double.Lerp(airframe.MinSpeedMps, airframe.MaxSpeedMps, step / 24.0))
                .Concat(steady is null ? [] : [Math.Min(Assert.Single(steady.Legs).SpeedMps * 1.001, airframe.MaxSpeedMps)])
                .Min(speedMps =>
                    LinearOracle.EnergyJ(mission with { Airframe = new("steady", airframe.Curve, speedMps, speedMps) }));

            Assert.Equal(steady?.EnergyJ, Sample.TryPlan(mission)?.ConstantSpeedEnergyJ);
            Assert.True(scannedJ is null
                || steady?.EnergyJ <= scannedJ * (1 + 1e-6), $"Seed {seed}: {steady?.EnergyJ} J against {scannedJ} J");
        }
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Planning_can_be_cancelled(string policy) => Assert.Throws<OperationCanceledException>(
        () => CorridorPlanner.Plan(Overlapping with { Policy = policy }, new CancellationToken(canceled: true)));
}
