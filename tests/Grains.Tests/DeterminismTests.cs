using Fleet.Contracts;
using Fleet.Grains.Missions;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Policies;
using Microsoft.Extensions.Time.Testing;

namespace Fleet.Grains.Tests;

public class DeterminismTests
{
    internal static readonly OffloadMission Flying = Scenarios.Case<OffloadMission>(
        "offload-scarce-30.json", "slots=60", "uavs.*.maxSpeedMps=40", "uavs.0.batteryWh=1.7", "uavs.0.climbJPerM=5",
        "uavs.1.airframe=fixed-wing", "uavs.2.accelerationMps2=4", "wind.speedMps=3", "wind.fromDeg=40");

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task The_digest_is_the_same_for_any_block_size_silo_count_and_clock(short silos)
    {
        await using var cluster = await Cluster.StartAsync(silos);
        foreach (var policy in OffloadPolicies.Names)
        {
            var mission = Flying with { Policy = policy, SlotS = 0.02 };
            OffloadMission[] variants =
            [
                mission,
                mission with { ClientsPerGrain = 1 },
                mission with { ClientsPerGrain = 7 },
                mission with { Clock = MissionClock.Realtime },
            ];

            var results = await Task.WhenAll(variants.Select(variant => cluster.RunAsync(variant)));

            Assert.Equal([OffloadSimulation.Run(mission, []).Digest], results.Select(result => result.Digest).Distinct());
        }
    }

    [Fact]
    public async Task A_mission_spreads_over_the_silos_and_frees_its_grains()
    {
        await using var cluster = await Cluster.StartAsync(3);
        var mission = await cluster.LaunchAsync(Flying with { ClientsPerGrain = 1, Slots = 1_000_000 });
        await Cluster.UntilAsync(mission, status => status.Slot > 0);

        Assert.Equal(3, (await ClientGrainsAsync()).DistinctBy(grain => grain.SiloAddress).Count());
        Assert.Equal(MissionState.Cancelled, (await mission.CancelAsync()).State);

        using var timeout = new CancellationTokenSource(Cluster.Timeout);
        while ((await ClientGrainsAsync().WaitAsync(timeout.Token)).Length > 0)
        {
            continue;
        }

        async Task<DetailedGrainStatistic[]> ClientGrainsAsync()
        {
            var all = await cluster.Grains.GetGrain<IManagementGrain>(0).GetDetailedGrainStatistics();
            return [.. all.Where(grain => grain.GrainId.Type.ToString() == "clients")];
        }
    }

    [Fact]
    public async Task A_realtime_slot_waits_for_its_own_instant()
    {
        var time = new FakeTimeProvider();
        await using var cluster = await Cluster.StartAsync(configure: silo => silo.Configure<MissionOptions>(options =>
        {
            options.Time = time;
            options.FollowWait = TimeSpan.Zero;
        }));
        var mission = await cluster.LaunchAsync(Flying with { Clock = MissionClock.Realtime });

        await AssertRestsAtAsync(1);
        time.Advance(TimeSpan.FromSeconds(1.05));
        await AssertRestsAtAsync(11);
        time.Advance(TimeSpan.FromSeconds(0.06));
        await AssertRestsAtAsync(12);

        async Task AssertRestsAtAsync(int slot)
        {
            using var timeout = new CancellationTokenSource(Cluster.Timeout);
            var timesSeen = 0;
            while (timesSeen < 50)
            {
                var played = (await mission.FollowAsync(0).WaitAsync(timeout.Token)).Status.Slot;
                Assert.InRange(played, 0, slot);
                if (played == slot)
                {
                    timesSeen++;
                }
            }
        }
    }

    [Fact]
    public void The_digest_tells_missions_apart() => Assert.Distinct(
        new[] { Flying, Flying with { Policy = "hotspot" }, Flying with { Slots = 61 }, Flying with { Uavs = [] } }
            .Select(mission => OffloadSimulation.Run(mission, []).Digest));
}
