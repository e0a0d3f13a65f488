using System.Text.Json;
using Fleet.Contracts;
using Fleet.Contracts.Corridor;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Flying;
using Fleet.Planning.Corridor.Policies;
using Fleet.Planning.Corridor.Real;
using Fleet.Planning.Flight;
using Fleet.Planning.Tests.Corridor;

namespace Fleet.Grains.Tests.Flown;

public class CorridorFlightTests
{
    private static readonly CorridorMission ThreeNodes = Sample.Mission(
        Airframe.Hexacopter, 600, Sample.Node("a", 100, 200, 12), Sample.Node("b", 150, 180, 5), Sample.Node("c", 400, 450, 9));

    [Theory]
    [MemberData(nameof(Sample.Kinds), MemberType = typeof(Sample))]
    public async Task Every_policy_flies_to_the_result_of_its_plan_at_any_slot_length(string kind)
    {
        await using var cluster = await FlightClusters.FastAsync();
        foreach (var seed in Sample.Seeds(36))
        {
            var policy = CorridorPolicy.All[seed % CorridorPolicy.All.Count].Name;
            var mission = Sample.Draw(kind, seed) with { Policy = policy, SkipUnreachable = seed % 2 == 0 };
            var plan = Sample.TryPlan(mission);
            foreach (var slotS in new[] { 0.37, 2, 3600 })
            {
                var status = await Cluster.FinishAsync(await cluster.LaunchAsync(mission with { SlotS = slotS }));

                Assert.True(plan is null == (status.Failure?.Infeasible == true), $"Seed {seed}: {status.Failure}");
                Assert.True(plan?.Digest == status.Result?.Digest, $"Seed {seed}, slots of {slotS} s: {status.Failure}");
                Assert.Equal(plan?.EnergyJ, ((CorridorResult)status.Result)?.EnergyJ);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Sample.Kinds), MemberType = typeof(Sample))]
    public async Task In_real_conditions_every_policy_flies_along_the_sortie_of_its_plan(string kind)
    {
        await using var cluster = await FlightClusters.FastAsync();
        foreach (var seed in Sample.Seeds(20))
        {
            var policy = CorridorPolicy.All[seed % 2 == 0 ? 1 : seed / 2 % CorridorPolicy.All.Count].Name;
            var mission = Sample.InRealConditions(Sample.Draw(kind, seed), seed) with { Policy = policy, SlotS = 1.7 };
            if (mission.FindFlaw() is not null || Sample.TryPlan(mission) is not { } plan)
            {
                continue;
            }

            var (flown, frames) = await cluster.RecordAsync<CorridorFrame>(mission);

            Assert.True(plan.Digest == flown.Digest, $"Seed {seed}");
            var sortie = CorridorSortie.Of(mission, plan);
            var track = CorridorTrack.Of(mission);
            Assert.All(frames, frame => Assert.InRange(
                track.Path.PlaceAt(track.ToPathM(frame.PositionM)).DistanceTo(sortie.At(frame.TimeS).Place), 0, 1e-3));
        }
    }

    [Theory]
    [InlineData("optimal")]
    [InlineData("online")]
    public async Task Frames_follow_the_legs_and_uploads_of_the_result(string policy)
    {
        await using var cluster = await FlightClusters.FastAsync();
        var mission = Scenarios.Case<CorridorMission>("corridor-altitude-0.json", $"policy={policy}", "slotS=1");
        var plan = CorridorPlanner.Plan(mission);
        var whole = new FlightPlan(mission.Takeoff, plan.Legs, plan.Services, []);

        var (_, frames) = await cluster.RecordAsync<CorridorFrame>(mission);

        Assert.Equal(Math.Ceiling(plan.DurationS), frames.Count);
        Assert.Equal(plan.EnergyJ, frames[^1].EnergyJ, 1e-4);
        Assert.Null(frames[^1].Setpoint);
        Assert.All(frames.SkipLast(1), frame =>
        {
            Assert.Equal(whole.StateAt(frame.Slot + 1).PositionM, frame.PositionM, 1e-6);
            Assert.Equal(whole.StateAt(frame.Slot + 1).AltitudeM, frame.AltitudeM, 1e-6);
            Assert.Equal(plan.Legs.First(leg => leg.EndS > frame.TimeS).SpeedMps, frame.SpeedMps, 1e-6);
            Assert.Equal(
                plan.Services.Where(service => service.StartS < frame.TimeS && service.EndS > frame.Slot)
                    .Select(service => service.Node),
                frame.Uploading);
        });
    }

    [Fact]
    public async Task A_node_uploads_only_in_range_and_only_what_it_has()
    {
        await using var cluster = await FlightClusters.FastAsync();
        var grain = cluster.Grains.GetGrain<IGroundNodeGrain>("alone/node/7");
        var calls = 0;
        await grain.JoinAsync(NextStamp(), ThreeNodes with { Nodes = [ThreeNodes.Nodes[0]] }, 7, null);

        Assert.Equal(new Announcement(7, 50), await grain.AnnounceAsync(NextStamp()));
        Assert.Equal((0, 0), (await SentAsync(99, 150), await SentAsync(150, 201)));
        Assert.Equal((8, 4, 0), (await SentAsync(100, 150), await SentAsync(150, 200), await SentAsync(150, 200)));

        CallStamp NextStamp() => new(1, 0, calls++);

        Task<double> SentAsync(double fromM, double toM) =>
            grain.UploadAsync(NextStamp(), new NodeContact(7, 8, new(fromM, 0, 100), new(toM, 8, 100), IsLast: false));
    }

    [Fact]
    public async Task A_mission_whose_node_stays_silent_fails_instead_of_reporting_its_plan()
    {
        await using var cluster = await Cluster.StartAsync(configure: silo => silo.AddIncomingGrainCallFilter(context =>
        {
            if (context.MethodName == nameof(IGroundNodeGrain.UploadAsync)
                && context.Request.GetArgument(1) is NodeContact { NodeIndex: 1 } contact)
            {
                context.Request.SetArgument(1, contact with { To = default });
            }

            return context.Invoke();
        }));

        var status = await Cluster.FinishAsync(await cluster.LaunchAsync(ThreeNodes));

        Assert.Equal("The nodes uploaded for 21 s, but the flight should have collected 26 s.", status.Failure.Message);
    }

    [Fact]
    public async Task An_online_uav_slows_down_only_once_a_node_has_announced_itself()
    {
        var calls = new CallLog();
        await using var cluster = await FlightClusters.WatchedAsync(calls: calls);
        var node = Sample.Node("slow", 300, 320, 20);
        var mission = Sample.Mission(Airframe.Hexacopter, 400, node) with { Policy = "online", ControlRangeM = 0 };

        var (_, frames) = await cluster.RecordAsync<CorridorFrame>(mission, watch: (_, frame) =>
        {
            // The mission is at most two slots, or 28 m, ahead of the frame.
            Assert.True(frame.PositionM > 250 || calls.To("node/0").Length == 0);
            return Task.CompletedTask;
        });

        Assert.All(frames.Where(frame => frame.PositionM < 300), frame => Assert.Equal(13.9895, frame.SpeedMps, 1e-4));
        Assert.Equal(1, frames.First(frame => frame.PositionM > 300).SpeedMps, 1e-9);
        Assert.Equal(["JoinAsync", "AnnounceAsync", "UploadAsync"], calls.To("node/0")[..3]);
    }

    [Theory]
    [InlineData(1, "optimal")]
    [InlineData(3, "online")]
    public async Task Lost_activations_change_neither_the_frames_nor_the_digest(short silos, string policy)
    {
        await using var cluster = await FlightClusters.WatchedAsync(silos);
        var mission = ThreeNodes with { Policy = policy, SlotS = 1.5 };
        var (_, undisturbed) = await cluster.RecordAsync<CorridorFrame>(mission);

        var (result, frames) = await cluster.RecordAsync<CorridorFrame>(mission, watch: DisturbAsync);

        Assert.Equal(CorridorPlanner.Plan(mission).Digest, result.Digest);
        Assert.Equal(JsonSerializer.Serialize(undisturbed), JsonSerializer.Serialize(frames));
        Assert.InRange(await cluster.LastEpochAsync(), frames.Count / 6, long.MaxValue);

        Task DisturbAsync(IMissionGrain grain, CorridorFrame frame) => (frame.Slot % 3, frame.Uploading) switch
        {
            (0, [.., var node]) => cluster.LoseAsync(grain, "ground-node", $"node/{node[0] - 'a'}"),
            (1, _) => cluster.LoseAsync(grain, "corridor-uav", "uav/0"),
            (2, _) when frame.Slot % 2 == 0 => cluster.LoseAsync(grain, null, null),
            _ => Task.CompletedTask,
        };
    }

    [Fact]
    public async Task Nodes_that_wait_to_upload_get_no_messages_and_no_place_in_a_checkpoint()
    {
        var calls = new CallLog();
        var maxBytes = 0L;
        await using var cluster = await FlightClusters.WatchedAsync(calls: calls);
        var mission = PaperSetting.LookingBeforeCrossing(count: 90) with { Policy = "online", ControlRangeM = 1e6, SlotS = 30 };

        var (result, _) = await cluster.RecordAsync<CorridorFrame>(mission, watch: async (_, _) =>
        {
            var bytes = await cluster.QueryAsync<long>($"SELECT COALESCE(SUM(LENGTH(content)), 0) FROM checkpoint_parts");
            maxBytes = Math.Max(maxBytes, bytes.Single());
        });

        Assert.InRange(maxBytes, 1, 150);
        Assert.All(((CorridorResult)result).Services, service =>
        {
            var received = calls.To($"node/{service.NodeIndex}");
            var slots = (int)(service.EndS / 30) - (int)(service.StartS / 30) + 1;
            Assert.Equal(["JoinAsync", "AnnounceAsync", .. Enumerable.Repeat("UploadAsync", slots), "LeaveAsync"],
                received.Where(call => call != "SaveAsync"));
            Assert.InRange(received.Count(call => call == "SaveAsync"), 0, slots - 1);
        });
    }
}
