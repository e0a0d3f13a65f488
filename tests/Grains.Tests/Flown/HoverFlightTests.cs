using System.Text.Json;
using Fleet.Contracts;
using Fleet.Contracts.Hover;
using Fleet.Planning.Geometry;
using Fleet.Planning.Hover;
using Fleet.Planning.Hover.Flying;
using Fleet.Planning.Tests.Hover;

namespace Fleet.Grains.Tests.Flown;

public class HoverFlightTests
{
    private static readonly HoverMission Case =
        Scenarios.Case<HoverMission>("hover-0.json", "slotS=0.25", "uav.start.xM=-30", "uav.start.yM=0");

    private static readonly HoverMission RealCase = Scenarios.Case<HoverMission>(
        "hover-0.json", "slotS=0.5", """uav.start={"xM": -30, "yM": 0}""", "uav.accelerationMps2=2.5", "uav.transitAltitudeM=8",
        """wind={"speedMps": 5, "fromDeg": 300}""");

    [Fact]
    public async Task Every_policy_flies_to_the_result_of_its_plan_at_any_slot_length()
    {
        await using var cluster = await FlightClusters.FastAsync();
        foreach (var seed in Enumerable.Range(0, 42))
        {
            var policy = HoverPolicies.Names[seed % HoverPolicies.Names.Count];
            var mission = HoverMissions.Random(seed, deviceCount: 1 + (seed % 12), pointCount: 3) with { Policy = policy };
            var plan = HoverPlanner.Plan(mission);
            foreach (var slots in new[] { 0.3, 7, 211.7 })
            {
                var flown = (HoverResult)await cluster.RunAsync(mission with { SlotS = Math.Max(0.001, plan.DurationS / slots) });

                Assert.Equal(JsonSerializer.Serialize(plan), JsonSerializer.Serialize(flown with { SlotMs = null }));
            }
        }
    }

    [Fact]
    public async Task Frames_follow_the_uav_from_its_start_to_each_device_and_home()
    {
        await using var cluster = await FlightClusters.FastAsync();
        var plan = HoverPlanner.Plan(Case);

        var (_, frames) = await cluster.RecordAsync<HoverFrame>(Case);

        Assert.Equal(Math.Ceiling(plan.DurationS / 0.25), frames.Count);
        Assert.Equal((plan.Tour.SpeedMps, 5), (frames[0].SpeedMps, frames[0].AltitudeM));
        Assert.Equal(0.25 * plan.Tour.SpeedMps, frames[0].Place.DistanceTo(new Point(-30, 0)), 1e-9);
        Assert.Equal((new Point(-30, 0), 0), (frames[^1].Place, frames[^1].SpeedMps));
        Assert.Equal(plan.Energy.TotalJ, frames[^1].EnergyJ, 1e-6);
        Assert.Equal(Case.Devices.Sum(device => device.DataBytes), frames[^1].UploadedBytes, 1e-3);
        Assert.All(frames.Zip(frames.Skip(1)), pair => Assert.True(pair.Second.EnergyJ > pair.First.EnergyJ));
        Assert.All(plan.Stops, stop => Assert.All(stop.Services, service =>
        {
            Assert.Contains(service.Device, frames[(int)(service.ChargeStartS / 0.25)].Charging);
            Assert.Contains(service.Device, frames[(int)(service.UploadStartS / 0.25)].Uploading);
        }));
    }

    [Fact]
    public async Task Frames_of_a_real_tour_follow_its_sortie()
    {
        await using var cluster = await FlightClusters.FastAsync();
        var plan = HoverPlanner.Plan(RealCase);
        var sortie = HoverSortie.Of(RealCase, plan);

        var (result, frames) = await cluster.RecordAsync<HoverFrame>(RealCase);

        Assert.Equal(plan.Digest, result.Digest);
        Assert.Equal(plan.Energy.TotalJ, frames[^1].EnergyJ, 1e-6);
        Assert.Equal(8, frames.Max(frame => frame.AltitudeM), 1e-9);
        Assert.All(frames, frame => Assert.Equal(0, frame.Place.DistanceTo(sortie.At(frame.TimeS).Place), 1e-6));
        Assert.All(frames.Zip(frames.Skip(1)), pair =>
        {
            Assert.InRange(Math.Abs(pair.Second.SpeedMps - pair.First.SpeedMps), 0, (2.5 * RealCase.SlotS) + 1e-6);
            Assert.True(pair.Second.EnergyJ > pair.First.EnergyJ);
        });
    }

    [Fact]
    public async Task A_device_uploads_only_what_its_harvest_pays_for_and_only_what_it_has()
    {
        await using var cluster = await FlightClusters.FastAsync();
        var grain = cluster.Grains.GetGrain<IDeviceGrain>("alone/device/0");
        var calls = 0;
        await grain.JoinAsync(NextStamp(), Case with { Devices = [new HoverDevice { Id = "below", Place = default }] }, 0, null);

        // From 5 m the gain is 4e-5, so a second's charge stores 3.2 mJ, which sends for 16 ms at 0.2 W.
        var bytesPerChargeS = 0.016 * 10e6 / 8 * Math.Log2(1 + 8000);

        Assert.Equal(0, await SentAsync(chargeS: 0));
        Assert.Equal(0.1 * bytesPerChargeS, await SentAsync(chargeS: 0.1), 1e-3);
        Assert.Equal(0, await SentAsync(chargeS: 0), 1e-3);
        Assert.Equal(50e3 - (0.1 * bytesPerChargeS), await SentAsync(chargeS: 60), 1e-3);

        CallStamp NextStamp() => new(1, 0, calls++);

        async Task<double> SentAsync(double chargeS) =>
            (await grain.ServeAsync(NextStamp(), new DeviceContact(0, default, chargeS, UploadS: 10))).SentBytes;
    }

    [Fact]
    public async Task A_mission_whose_device_is_short_of_charge_fails_instead_of_reporting_its_plan()
    {
        await using var cluster = await Cluster.StartAsync(configure: silo => silo.AddIncomingGrainCallFilter(context =>
        {
            if (context.MethodName == nameof(IDeviceGrain.ServeAsync)
                && context.Request.GetArgument(1) is DeviceContact { Device: 2 } contact)
            {
                context.Request.SetArgument(1, contact with { ChargeS = 0.99 * contact.ChargeS });
            }

            return context.Invoke();
        }));

        var status = await Cluster.FinishAsync(await cluster.LaunchAsync(Case));

        Assert.StartsWith("Device d3 still holds 681.6 of its 68160 bytes", status.Failure.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, false)]
    [InlineData(3, true)]
    public async Task Lost_activations_change_neither_the_frames_nor_the_digest(short silos, bool isReal)
    {
        await using var cluster = await FlightClusters.WatchedAsync(silos);
        var mission = isReal ? RealCase with { SlotS = 1.5 } : Case with { SlotS = 0.4 };
        var losses = 0;
        var (_, undisturbed) = await cluster.RecordAsync<HoverFrame>(mission);

        var (result, frames) = await cluster.RecordAsync<HoverFrame>(mission, watch: DisturbAsync);

        Assert.Equal(HoverPlanner.Plan(mission).Digest, result.Digest);
        Assert.Equal(JsonSerializer.Serialize(undisturbed), JsonSerializer.Serialize(frames));
        Assert.InRange(await cluster.LastEpochAsync(), losses / 3, long.MaxValue);

        Task DisturbAsync(IMissionGrain grain, HoverFrame frame) => (frame.Slot % 3, frame.Charging) switch
        {
            (0, [.., var device]) => LoseAsync(grain, "device", $"device/{device[1] - '1'}"),
            (1, _) => LoseAsync(grain, "hover-uav", "uav/0"),
            (2, _) when frame.Slot % 2 == 0 => LoseAsync(grain, null, null),
            _ => Task.CompletedTask,
        };

        Task LoseAsync(IMissionGrain grain, string grainType, string participant)
        {
            losses++;
            return cluster.LoseAsync(grain, grainType, participant);
        }
    }

    [Fact]
    public async Task A_device_gets_messages_only_while_it_is_served_and_checkpoints_hold_no_other()
    {
        var calls = new CallLog();
        var maxParts = 0L;
        await using var cluster = await FlightClusters.WatchedAsync(calls: calls);
        var mission = new HoverField().Mission(deviceCount: 60) with { SlotS = 4 };

        var (result, _) = await cluster.RecordAsync<HoverFrame>(mission, watch: async (_, _) =>
        {
            var parts = await cluster.QueryAsync<long>($"SELECT COUNT(*) FROM checkpoint_parts");
            maxParts = Math.Max(maxParts, parts.Single());
        });

        Assert.InRange(maxParts, 2, 3);
        Assert.All(((HoverResult)result).Stops.SelectMany(stop => stop.Services), service =>
        {
            var deviceIndex = mission.Devices.Select(device => device.Id).ToList().IndexOf(service.Device);
            var received = calls.To($"device/{deviceIndex}");
            var slots = (int)(service.UploadEndS / 4) - (int)(service.ChargeStartS / 4) + 1;
            Assert.Equal(["JoinAsync", "AnnounceAsync", .. Enumerable.Repeat("ServeAsync", slots), "LeaveAsync"],
                received.Where(call => call != "SaveAsync"));
        });
    }

    [Theory]
    [InlineData("devices.0.deadlineS=1", "Device d1 misses its deadline of 1 s by")]
    [InlineData("uav.start.xM=1e8", "more than the limit of 100,000,000 slots of 0.1 s")]
    public async Task A_mission_that_cannot_be_flown_fails_as_infeasible(string change, string message)
    {
        await using var cluster = await FlightClusters.FastAsync();
        var mission = Scenarios.Case<HoverMission>("hover-0.json", """uav.start={"xM": 0, "yM": 0}""", change);

        var failure = (await Cluster.FinishAsync(await cluster.LaunchAsync(mission))).Failure;

        Assert.True(failure.Infeasible);
        Assert.Contains(message, failure.Message, StringComparison.Ordinal);
    }
}
