using System.Text;
using System.Text.Json;
using Fleet.Contracts;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Flying;
using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Corridor.Real;
using Fleet.Planning.Flight;
using Fleet.Planning.Missions;
using Fleet.Planning.Tests.Corridor;

namespace Fleet.Grains.Tests.Flown;

public class LiveCorridorTests
{
    private const double CruiseMps = 13.9895;
    private const double CruiseJPerM = 28.9964;

    // The plan cruises at 14 m/s to 200 m, takes "near" at 5 m/s from 14.3 s to 34.3 s, and "far" at 10 m/s from 55.7 s to
    // 65.7 s.
    private static readonly CorridorMission Mission =
        Sample.Mission(Airframe.Hexacopter, 1000, Sample.Node("near", 200, 300, 20), Sample.Node("far", 600, 700, 10)) with
        {
            BatteryWh = 20,
        };

    private static readonly CorridorResult Plan = CorridorPlanner.Plan(Mission);

    [Fact]
    public async Task Reports_within_the_tolerance_change_nothing()
    {
        var (result, _) =
            await FlyAsync(Mission, Report(0, 1, 20), Report(5, (5 * CruiseMps) - 12), Report(10, (10 * CruiseMps) + 5, 18.8));

        Assert.Equal((Plan.Digest, Plan.Battery), (result.Digest, result.Battery));
    }

    [Fact]
    public async Task A_late_uav_pays_for_its_delay_and_takes_again_what_it_was_too_far_away_to_get()
    {
        var (result, frames) = await FlyAsync(Mission, Report(40, 100));

        Assert.Equal(new Leg(0, 100, 0, 40, 100), result.Legs[0]);
        Assert.Equal(Plan.EnergyJ - (100 * CruiseJPerM) + (40 * Airframe.Hexacopter.PowerW(2.5)), result.EnergyJ, 0.1);
        Assert.Equal(40 + (100 / CruiseMps), result.Services[0].StartS, 1e-3);
        Assert.Equal(100 + CruiseMps, frames[40].PositionM, 1e-3);
        Assert.Equal(200, frames[40].Setpoint.ToM, 1e-6);
        Assert.Equal(result.EnergyJ, frames[^1].EnergyJ, 1e-6);
        Assert.Empty(result.Missed);
        CorridorAudit.Check(Mission, result);
    }

    [Fact]
    public async Task A_late_uav_speeds_up_for_a_deadline_that_it_can_still_meet_and_gives_up_one_that_it_cannot()
    {
        var mission =
            Mission with { Nodes = [Mission.Nodes[0] with { DeadlineS = 40 }, Mission.Nodes[1] with { DeadlineS = 65 }] };

        var (result, frames) = await FlyAsync(mission, Report(25, 100));

        Assert.Equal("near", Assert.Single(result.Missed).Node);
        Assert.Equal(500.0 / 30, frames[25].Setpoint.SpeedMps, 1e-4);
        CorridorAudit.Check(mission, result);
    }

    [Theory]
    [InlineData("optimal")]
    [InlineData("online")]
    public async Task An_early_uav_misses_the_node_that_it_has_passed(string policy)
    {
        var (result, _) = await FlyAsync(Mission with { Policy = policy }, Report(25, 380));

        Assert.Equal("Node near is out of reach: its range ends 80 m behind the UAV.", Assert.Single(result.Missed).Reason);
        var rush = result.Legs.Single(leg => leg.EndS == 25);
        Assert.Equal(200, rush.FromM, 1e-6);
        Assert.Equal(25 - (80 / rush.SpeedMps), result.Services[0].EndS, 1e-6);
        CorridorAudit.Check(Mission, result);
    }

    [Theory]
    [InlineData(0.8)]
    [InlineData(1.0)]
    public void A_uav_that_flies_a_share_of_each_setpoint_is_led_to_the_end_past_every_node(double share)
    {
        var pilot = new CorridorPilot(Mission with { SlotS = 0.1 }, null);
        var positionM = 0.0;
        var speedMps = 0.0;
        var receivedS = 0.0;
        var flownJ = 0.0;
        var slots = 1;
        for (var slot = 0; slot < slots; slot++)
        {
            var outlook = pilot.Plan(slot, new CorridorInput(positionM), [], CancellationToken.None);
            slots = outlook.SlotCount;
            var step = pilot.Fly(slot, null);
            receivedS += step.Contacts.Sum(contact => contact.UploadS) - outlook.LostUploads.Sum(lost => lost.LostS);
            if (step.Frame.Setpoint is { } setpoint)
            {
                speedMps = share * setpoint.SpeedMps;
            }

            positionM += 0.1 * speedMps;
            flownJ += 0.1 * Airframe.Hexacopter.PowerW(speedMps);
        }

        var result = pilot.Finish(receivedS);
        Assert.Empty(result.Missed);
        Assert.Equal(share == 1, result.Digest == Plan.Digest);
        Assert.InRange(positionM, 1000 - 2 - (0.6 * CruiseMps), 1002);
        Assert.Equal(flownJ, result.EnergyJ, 0.01 * flownJ);
    }

    [Theory]
    [InlineData(10, new string[0])]
    [InlineData(7.4, new[] { "near" })]
    [InlineData(2, new[] { "far", "near" })]
    public async Task A_low_battery_gives_up_the_fewest_nodes_that_let_the_uav_reach_the_end(double batteryWh, string[] missed)
    {
        var (result, frames) = await FlyAsync(Mission, Report(10, 10 * CruiseMps, batteryWh));

        Assert.Equal(missed, result.Missed.Select(node => node.Node));
        Assert.Equal(batteryWh - ((result.EnergyJ - frames[9].EnergyJ) / 3600), result.Battery.MarginWh, 1e-9);
        Assert.Equal(missed.Length == 2, result.Battery.EmptyAt is not null);
        CorridorAudit.Check(Mission, result);
    }

    [Theory]
    [MemberData(nameof(Sample.Kinds), MemberType = typeof(Sample))]
    public async Task Whatever_a_uav_reports_the_result_passes_its_reports_and_serves_nodes_only_in_range(string kind)
    {
        await using var cluster = await FlightClusters.FastAsync();
        foreach (var seed in Sample.Seeds(60))
        {
            // Mostly the first three policies: the optimum and the two that are online.
            var policy = CorridorPolicy.All[seed % 4 < 3 ? seed % 4 : seed / 4 % CorridorPolicy.All.Count].Name;
            var mission = Sample.Draw(kind, seed) with { Policy = policy };
            if (Sample.TryPlan(mission) is not { } plan)
            {
                continue;
            }

            var reports = Wandering(mission, plan, new Random(seed));
            var (flown, frames) = await cluster.RecordAsync<CorridorFrame>(mission, reports);

            // Wind breaks the airframe's limits, and a detour may cut a climb short. What was lost is sent again out of order,
            // and perhaps at another altitude.
            var result = (CorridorResult)flown;
            string[] allowed =
            [
                "top speed", "stalls", "the legs take", "off the levels", "split or out of order",
                .. result.Services.CountBy(service => service.Node).Where(node => node.Value > 1)
                    .Select(node => $"{node.Key} uploads during a climb"),
            ];
            var faults = CorridorAudit.Faults(mission, result).Where(fault => !allowed.Any(fault.Contains));
            Assert.True(!faults.Any(), $"{mission.Policy}, seed {seed}: {string.Join("; ", faults)}");
            Assert.Equal(result.EnergyJ, frames[^1].EnergyJ, 1e-6 * result.EnergyJ);

            // A report may be off by the tolerance, and a later drift may move the path by twice that.
            var path = new FlightPlan(mission.Takeoff, result.Legs, [], []);
            Assert.All(reports.Where(report => report.Slot < frames.Count), report => Assert.InRange(
                ((CorridorInput)report.Input).PositionM,
                path.StateAt(report.Slot - 1.5 - (2 * 0.5)).PositionM - (3 * 2),
                path.StateAt(report.Slot + 0.5 + (2 * 1.5)).PositionM + (3 * 2)));
        }
    }

    [Theory]
    [MemberData(nameof(Sample.Kinds), MemberType = typeof(Sample))]
    public async Task In_real_conditions_any_reports_lead_to_a_whole_sortie(string kind)
    {
        await using var cluster = await FlightClusters.FastAsync();
        foreach (var seed in Sample.Seeds(16))
        {
            var policy = CorridorPolicy.All[seed % 2].Name;
            var mission = Sample.InRealConditions(Sample.Draw(kind, seed), seed) with { Policy = policy };
            if (mission.FindFlaw() is not null || Sample.TryPlan(mission) is not { } plan)
            {
                continue;
            }

            var (flown, frames) = await cluster.RecordAsync<CorridorFrame>(mission, Wandering(mission, plan, new Random(seed)));

            var result = (CorridorResult)flown;
            var sortie = CorridorSortie.Of(mission, result);
            Assert.Equal(mission.LengthM, result.Legs[^1].ToM, 1e-6);
            Assert.Equal(result.EnergyJ, frames[^1].EnergyJ, 0.01 * result.EnergyJ);
            Assert.Equal(result.EnergyJ, sortie.At(result.DurationS).EnergyJ - sortie.At(0).EnergyJ, 1e-6 * result.EnergyJ);
        }
    }

    [Fact]
    public async Task A_late_uav_with_limited_acceleration_is_planned_on_from_the_speed_that_it_has()
    {
        var mission = Mission with { Conditions = new() { AccelerationMps2 = 2 } };

        var (result, _) = await FlyAsync(mission, Report(40, 100));

        var next = result.Legs.First(leg => leg.StartS >= 40);
        Assert.Equal(result.Legs.Single(leg => leg.EndS == 40).SpeedMps, next.StartMps, 1e-9);
        Assert.Equal(2, next.AccelerationMps2, 1e-9);
        Assert.Empty(result.Missed);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task A_recovery_replays_the_journal_to_the_same_flight(short silos)
    {
        await using var cluster = await FlightClusters.WatchedAsync(silos);
        var mission = Mission with { Policy = "online", SlotS = 2 };
        var applied = new List<ScheduledInput>();
        var stored = new List<byte[]>();

        var (live, frames) = await cluster.RecordAsync<CorridorFrame>(mission, watch: async (grain, frame) =>
        {
            if (frame is { Slot: > 0, PositionM: < 800 } && frame.Slot % 5 == 0)
            {
                var report = new CorridorInput(frame.PositionM - 5, 15 - (0.3 * frame.Slot));
                var slot = await grain.SubmitAsync($"report-{frame.Slot}", report);
                applied.Add(new ScheduledInput(slot, report));
                stored.AddRange(await cluster.QueryAsync<byte[]>($"SELECT content FROM checkpoint_parts"));
                await cluster.LoseAsync(grain, "corridor-uav", frame.Slot % 2 == 0 ? "uav/0" : null);
            }
        });

        var (replayed, expected) = await FlyAsync(mission, [.. applied]);
        Assert.Equal(JsonSerializer.Serialize(replayed with { SlotMs = null }),
            JsonSerializer.Serialize((CorridorResult)live with { SlotMs = null }));
        Assert.Equal(JsonSerializer.Serialize(expected), JsonSerializer.Serialize(frames));
        Assert.NotEqual(CorridorPlanner.Plan(mission).Digest, live.Digest);
        Assert.All(stored, part => Assert.DoesNotMatch(@"Fleet\.|System\.", Encoding.Latin1.GetString(part)));
    }

    [Theory]
    [InlineData(double.NaN, null, "The position must be from 0 to 1000 m")]
    [InlineData(1100, null, "The position must be from 0 to 1000 m")]
    [InlineData(900, null, "The UAV cannot be at 900 m after")]
    [InlineData(0, -1.0, "The battery must hold from 0")]
    public async Task A_report_that_cannot_be_true_is_refused(double positionM, double? batteryWh, string message)
    {
        await using var cluster = await FlightClusters.WatchedAsync();
        var grain = await cluster.LaunchAsync(Mission, recorded: true);

        var refused =
            await Assert.ThrowsAsync<RefusedException>(() => grain.SubmitAsync("slip", new CorridorInput(positionM, batteryWh)));

        Assert.StartsWith(message, refused.Message, StringComparison.Ordinal);
    }

    private static ScheduledInput Report(int slot, double positionM, double? batteryWh = null) =>
        new(slot, new CorridorInput(positionM, batteryWh));

    private static async Task<(CorridorResult Result, List<CorridorFrame> Frames)> FlyAsync(
        CorridorMission mission, params ScheduledInput[] reports)
    {
        await using var cluster = await FlightClusters.FastAsync();
        var (result, frames) = await cluster.RecordAsync<CorridorFrame>(mission, reports);
        return ((CorridorResult)result, frames);
    }

    // A UAV that pays no heed to its setpoints: it stands still, keeps its planned pace or rushes, and its battery may sag.
    private static List<ScheduledInput> Wandering(CorridorMission mission, CorridorResult plan, Random random)
    {
        var reports = new List<ScheduledInput>();
        var positionM = 0.0;
        var slot = 0;
        var gapSlots = 0;
        while (slot < 1.5 * plan.DurationS)
        {
            double[] speedsMps = [0, plan.LengthM / plan.DurationS, mission.Airframe.MaxSpeedMps * random.NextDouble()];
            var speedMps = speedsMps[random.Next(3)];
            positionM = Math.Min(mission.LengthM, positionM + (gapSlots * speedMps));
            double? batteryWh = random.Next(8) == 0 ? random.NextDouble() * 2 * plan.EnergyJ / 3600 : null;
            reports.Add(Report(slot, positionM, batteryWh));

            gapSlots = random.Next(1, 9);
            slot += gapSlots;
        }

        return reports;
    }
}
