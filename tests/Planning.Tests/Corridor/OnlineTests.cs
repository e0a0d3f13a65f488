using System.Text.Json;
using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;
using Xunit.Abstractions;

namespace Fleet.Planning.Tests.Corridor;

/// <summary>Flights that learn of nodes on the way, are flown in slots, or are planned again in mid-flight.</summary>
public class OnlineTests(ITestOutputHelper output)
{
    private static readonly string[] Baselines = ["eds", "constant-speed", "lds", "alg", "msmo", "bi-aco", "no-speed-altitude"];

    // The limits are those in docs/corridor.md, under "Exactness".
    [Theory]
    [InlineData("looking-before-crossing", 1.00001, 1.00002)]
    [InlineData("assume", 1.00001, 1.00001)]
    [InlineData("assume-short-uploads", 1.001, 1.0044)]
    [InlineData("offspeeding", 1.0007, 1.0014)]
    public void Online_stays_near_the_optimum_in_the_papers_settings(string setting, double maxMeanRatio, double maxWorstRatio)
    {
        var missions = Sample.Seeds(10)
            .Select(seed => DrawSetting(setting, seed))
            .Select(mission => (Mission: mission, OptimumJ: CorridorPlanner.Plan(mission).EnergyJ))
            .ToList();

        var online = RatiosToOptimum("online", missions);

        Assert.Equal(missions.Count, online.Count);
        Assert.InRange(online.Average(), 1 - Exactness.Level, maxMeanRatio);
        Assert.All(online, ratio => Assert.InRange(ratio, 1 - Exactness.Level, maxWorstRatio));
        foreach (var baseline in Baselines)
        {
            Assert.All(RatiosToOptimum(baseline, missions), ratio => Assert.True(ratio > 1 - Exactness.Level));
        }
    }

    [Theory]
    [MemberData(nameof(Sample.Kinds), MemberType = typeof(Sample))]
    public void Online_with_every_node_in_control_range_is_optimal(string kind)
    {
        foreach (var mission in Sample.Seeds(40).Select(seed => Sample.Draw(kind, seed)))
        {
            var online = CorridorPlanner.Plan(mission with { Policy = "online", ControlRangeM = 1e6 });

            Assert.Equal(Sample.TryPlan(mission)?.Digest, online.Missed.IsEmpty ? online.Digest : null);
        }
    }

    [Theory]
    [MemberData(nameof(Sample.Kinds), MemberType = typeof(Sample))]
    public void Slots_and_checkpoints_do_not_change_the_flight(string kind)
    {
        foreach (var seed in Sample.Seeds(30))
        {
            var mission = Sample.Draw(kind, seed) with { Policy = seed % 3 == 0 ? "eds" : "online" };
            var planned = CorridorPlanner.Plan(mission);
            foreach (var slotS in new[] { 0.7, 1000 })
            {
                var (flown, uploadedS) = FlyInSlots(mission, slotS);

                Assert.Equal((planned.Digest, planned.EnergyJ), (flown.Digest, flown.EnergyJ));
                Assert.Equal(planned.Services.Sum(service => service.DurationS), uploadedS, 1e-6);
            }
        }
    }

    [Fact]
    public void An_offline_policy_flies_in_slots_too()
    {
        var mission = Scenarios.Case<CorridorMission>("corridor-nested-30.json");

        Assert.Equal(CorridorPlanner.Plan(mission).Digest, FlyInSlots(mission, 5).Result.Digest);
    }

    [Theory]
    [MemberData(nameof(Sample.Kinds), MemberType = typeof(Sample))]
    public void Replanning_in_mid_flight_gives_the_same_remainder(string kind)
    {
        var missions = Sample.Seeds(60).Select(seed => Sample.Draw(kind, seed));
        foreach (var mission in missions.Where(mission => Sample.TryPlan(mission) is not null))
        {
            var plan = CorridorFlight.Start(mission).Plan;
            var spentJ = 0.0;
            foreach (var (index, leg) in plan.Legs.Index())
            {
                var legJ = plan.LegEnergyJ(mission, index);
                foreach (var share in new[] { 0, 0.37 })
                {
                    AssertSameRemainder(kind, mission, plan, leg.StartS + (share * leg.DurationS), spentJ + (share * legJ));
                }

                spentJ += legJ;
            }
        }
    }

    [Fact]
    public void A_late_uav_gives_up_only_the_nodes_that_it_must()
    {
        var mission = Sample.Mission(
            Airframe.Hexacopter, 400,
            Sample.Node("passed", 0, 50, 2),
            Sample.Node("overdue", 100, 200, 2) with { DeadlineS = 20 },
            Sample.Node("urgent", 250, 300, 2) with { DeadlineS = 44 });
        var uploads = mission.Nodes.Select((_, node) => PendingUpload.Whole(mission, node));

        var rest = CorridorPlanner.Replan(mission, new FlightState(58, 30, 100), uploads);

        Assert.Equal(["passed", "overdue"], rest.Missed.Select(missed => missed.Node));
        Assert.Equal(16, rest.Legs[0].SpeedMps, 1e-6);
        Assert.Equal(44, Assert.Single(rest.Services).EndS, 1e-6);
    }

    [Fact]
    public void A_node_heard_too_late_is_missed_and_the_flight_goes_on()
    {
        var mission = Sample.Mission(
            Airframe.FixedWing, 2000,
            Sample.Node("urgent", 1000, 1100, 1) with { DeadlineS = 20 },
            Sample.Node("easy", 1500, 1600, 1));

        var result = CorridorPlanner.Plan(mission with { Policy = "online" });

        Assert.Empty(CorridorPlanner.Plan(mission).Missed);
        Assert.Contains(
            "Node urgent misses its deadline of 20 s by 5.89", Assert.Single(result.Missed).Reason, StringComparison.Ordinal);
        Assert.Equal("easy", Assert.Single(result.Services).Node);
    }

    private static CorridorMission DrawSetting(string setting, int seed) => setting switch
    {
        "assume" => PaperSetting.Assume(seed: seed),
        "assume-short-uploads" =>
            PaperSetting.Assume(seed: seed, uploadS: new(1, 9)) with { Altitude = new() { ClimbJPerM = 40 } },
        "offspeeding" => PaperSetting.Offspeeding(seed: seed),
        _ => PaperSetting.LookingBeforeCrossing(seed: seed),
    };

    // Plans again from where a plan is at a time, having spent so much, and checks that nothing is gained or lost.
    private static void AssertSameRemainder(string kind, CorridorMission mission, FlightPlan plan, double nowS, double spentJ)
    {
        var uploads = mission.Nodes.Select((_, node) => PendingUpload.Whole(mission, node));
        var rest = CorridorPlanner.Replan(mission, plan.StateAt(nowS), plan.PendingAt(nowS, uploads));
        var totalJ = spentJ + rest.EnergyJ(mission);
        var plannedJ = plan.EnergyJ(mission);

        var where = $"Seed {mission.Seed} at {nowS} s";
        Assert.True(rest.Missed.IsEmpty, $"{where}: {rest.Missed.FirstOrDefault()}");
        Assert.True(Math.Abs((totalJ / plannedJ) - 1) < Exactness.BetweenPlans(kind), $"{where}: {totalJ} J, not {plannedJ} J");

        // A strictly convex curve has one best flight.
        if (mission.Airframe.Name is "hexacopter" or "fixed-wing" && kind != "altitude")
        {
            Assert.All(rest.Legs, next => Assert.Equal(plan.StateAt(next.EndS).PositionM, next.ToM, 0.01));
        }
    }

    private static T RoundTrip<T>(T value) => JsonSerializer.Deserialize<T>(JsonSerializer.SerializeToUtf8Bytes(value));

    private static (CorridorResult Result, double UploadedS) FlyInSlots(CorridorMission mission, double slotS)
    {
        var flight = CorridorFlight.Start(mission);
        var unheard = new Queue<Announcement>(Announcement.AllOf(mission));
        var uploadedS = 0.0;
        for (var slot = 1; !flight.HasArrived; slot++)
        {
            while (unheard.TryPeek(out var next) && flight.ArrivalS(next.PositionM) <= slot * slotS)
            {
                flight = flight.Hear(mission, [unheard.Dequeue()]);
            }

            uploadedS += flight.ServicesBetween(flight.NowS, slot * slotS).Sum(service => service.DurationS);
            flight = RoundTrip(flight.AdvanceTo(slot * slotS));
        }

        Assert.Equal(mission.LengthM, flight.State.PositionM);
        return (RoundTrip(flight.Finish(mission)), uploadedS);
    }

    // Returns the policy's energy over the optimum's, for each mission in which the policy serves every node.
    private List<double> RatiosToOptimum(string policy, List<(CorridorMission Mission, double OptimumJ)> missions)
    {
        var ratios = new List<double>();
        var missedCount = 0;
        foreach (var (mission, optimumJ) in missions)
        {
            if (Sample.TryPlan(mission with { Policy = policy }) is not { } result)
            {
                continue;
            }

            CorridorAudit.Check(mission, result);
            missedCount += result.Missed.Length;
            if (result.Missed.IsEmpty)
            {
                ratios.Add(result.EnergyJ / optimumJ);
            }
        }

        output.WriteLine(
            $"{policy}: mean {ratios.DefaultIfEmpty().Average():0.000000}, worst {ratios.DefaultIfEmpty().Max():0.000000} "
            + $"on the {ratios.Count} of {missions.Count} missions that it serves in full; {missedCount} nodes missed");
        return ratios;
    }
}
