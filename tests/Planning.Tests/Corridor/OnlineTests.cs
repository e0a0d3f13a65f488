using System.Text.Json;
using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;
using Xunit.Abstractions;

namespace Fleet.Planning.Tests.Corridor;

public class OnlineTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("looking-before-crossing", 1.01)]
    [InlineData("assume", 1.05)]
    [InlineData("assume-short-uploads", 1.05)]
    [InlineData("offspeeding", 1.01)]
    public void Online_stays_near_the_optimum_in_the_papers_settings(string setting, double limit)
    {
        var missions = Sample.Seeds(10).Select(seed => setting switch
        {
            "assume" => PaperSetting.Assume(seed: seed),
            "assume-short-uploads" =>
                PaperSetting.Assume(seed: seed, uploadS: new(1, 9)) with { Altitude = new() { ClimbJPerM = 40 } },
            "offspeeding" => PaperSetting.Offspeeding(seed: seed),
            _ => PaperSetting.LookingBeforeCrossing(seed: seed),
        }).Select(mission => (Mission: mission, OptimumJ: CorridorPlanner.Plan(mission).EnergyJ)).ToList();

        Assert.InRange(Ratios("online", missions).Max(), 1 - 1e-6, limit);
        foreach (var baseline in new[] { "eds", "constant-speed", "lds", "alg", "msmo", "bi-aco", "no-speed-altitude" })
        {
            Assert.All(Ratios(baseline, missions), ratio => Assert.True(ratio > 1 - 1e-6));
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
                Assert.Equal(planned.Services.Sum(service => service.EndS - service.StartS), uploadedS, 1e-6);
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
        foreach (var mission in Sample.Seeds(60).Select(seed => Sample.Draw(kind, seed))
            .Where(mission => Sample.TryPlan(mission) is not null))
        {
            var plan = CorridorFlight.Start(mission).Plan;
            var uploads = mission.Nodes.Select((_, node) => PendingUpload.Whole(mission, node)).ToList();
            var spentJ = 0.0;
            foreach (var (index, leg) in plan.Legs.Index())
            {
                foreach (var share in new[] { 0, 0.37 })
                {
                    var nowS = leg.StartS + (share * leg.DurationS);
                    var rest = CorridorPlanner.Replan(mission, plan.StateAt(nowS), plan.PendingAt(nowS, uploads));
                    var totalJ = spentJ + (share * plan.LegEnergyJ(mission, index)) + rest.EnergyJ(mission);

                    Assert.True(
                        rest.Missed.IsEmpty
                            && Math.Abs((totalJ / plan.EnergyJ(mission)) - 1) < (kind == "altitude" ? 1e-3 : 1e-7),
                        $"Seed {mission.Seed} at {nowS} s: {totalJ} J against {plan.EnergyJ(mission)} J. {rest.Missed.FirstOrDefault()}");
                    if (mission.Airframe.Name is "hexacopter" or "fixed-wing" && kind != "altitude")
                    {
                        // A strictly convex curve has one best flight.
                        Assert.All(rest.Legs, next => Assert.Equal(plan.StateAt(next.EndS).PositionM, next.ToM, 0.01));
                    }
                }

                spentJ += plan.LegEnergyJ(mission, index);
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
            Airframe.FixedWing, 2000, Sample.Node("urgent", 1000, 1100, 1) with { DeadlineS = 20 },
                Sample.Node("easy", 1500, 1600, 1));

        var result = CorridorPlanner.Plan(mission with { Policy = "online" });

        Assert.Empty(CorridorPlanner.Plan(mission).Missed);
        Assert.Contains(
            "Node urgent misses its deadline of 20 s by 5.89", Assert.Single(result.Missed).Reason, StringComparison.Ordinal);
        Assert.Equal("easy", Assert.Single(result.Services).Node);
    }

    private static T RoundTrip<T>(T value) => JsonSerializer.Deserialize<T>(JsonSerializer.SerializeToUtf8Bytes(value));

    private static (CorridorResult Result, double UploadedS) FlyInSlots(CorridorMission mission, double slotS)
    {
        var (flight, unheard, uploadedS) = (CorridorFlight.Start(mission), new Queue<Announcement>(Announcement.AllOf(mission)),
            0.0);
        for (var slot = 1; !flight.HasArrived; slot++)
        {
            while (unheard.TryPeek(out var next) && flight.ArrivalS(next.PositionM) <= slot * slotS)
            {
                flight = flight.Hear(mission, [unheard.Dequeue()]);
            }

            uploadedS += flight.ServicesBetween(flight.NowS, slot * slotS).Sum(service => service.EndS - service.StartS);
            flight = RoundTrip(flight.AdvanceTo(slot * slotS));
        }

        Assert.Equal(mission.LengthM, flight.State.PositionM);
        return (RoundTrip(flight.Finish(mission)), uploadedS);
    }

    private List<double> Ratios(string policy, List<(CorridorMission Mission, double OptimumJ)> missions)
    {
        var (ratios, missedCount) = (new List<double>(), 0);
        foreach (var (mission, optimumJ) in missions)
        {
            if (Sample.TryPlan(mission with { Policy = policy }) is { } result)
            {
                CorridorAudit.Check(mission, result);
                ratios.AddRange(result.Missed.IsEmpty ? [result.EnergyJ / optimumJ] : []);
                missedCount += result.Missed.Length;
            }
        }

        Assert.True(policy != "online" || ratios.Count == missions.Count, $"Online missed {missedCount} nodes.");
        output.WriteLine(
            $"{policy}: mean {ratios.DefaultIfEmpty().Average():0.00000}, worst {ratios.DefaultIfEmpty().Max():0.00000} "
            + $"on the {ratios.Count} of {missions.Count} missions that it serves in full; {missedCount} nodes missed");
        return ratios;
    }
}
