using System.Text;
using Fleet.Contracts;
using Fleet.Contracts.Offload;
using Fleet.Grains.Missions;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;
using Fleet.Storage;

namespace Fleet.Grains.Tests;

public class RecoveryTests
{
    private static readonly OffloadMission Mission = DeterminismTests.Flying with { ClientsPerGrain = 7, Slots = 200 };

    [Fact]
    public async Task Lost_activations_change_neither_the_frames_nor_the_digest()
    {
        await using var cluster = await Cluster.StartAsync(
            2, silo => silo.Configure<MissionOptions>(options => options.FrameBufferItems = 200));
        var rows = Enumerable.Range(0, 12_000).Select(row => $"{row / 60 * 0.1:0.0},v{row % 60},{row % 60 * 9},{row / 60}");
        using var scenario = Scenarios.WithFile(
            """
            {
              "kind": "offload", "clientsPerGrain": 25, "uavs": {"generate": {"count": 2}},
              "baseStations": [{"xM": 0, "yM": 0}], "clients": {"file": "data"}
            }
            """,
            $"time,id,x,y\n{string.Join('\n', rows)}");
        var mission = await cluster.LaunchAsync(scenario.Mission, scenario.ScheduledInputs, recorded: true);
        var id = mission.GetPrimaryKeyString();
        IGrain[] victims =
        [
            cluster.Grains.GetGrain<IClientGrain>($"{id}/clients/1"),
            mission,
            cluster.Grains.GetGrain<IOffloadUavGrain>($"{id}/uav/0"),
            cluster.Grains.GetGrain<IBaseStationGrain>($"{id}/base-station/0"),
        ];
        var frames = new List<OffloadFrame>();
        var losses = 0;

        MissionUpdate update;
        do
        {
            update = await mission.FollowAsync(frames.Count);
            frames.AddRange(update.Frames.Cast<OffloadFrame>());
            if (losses < 8 && frames.Count > 20 * (losses + 1))
            {
                await cluster.Silos.DeactivateAsync(victims[losses % victims.Length].GetGrainId());
                losses++;
            }
        }
        while (!update.Status.HasEnded);

        var expected = OffloadRun.Of(scenario);
        Assert.Equal(OffloadRun.Lines(expected.Frames), OffloadRun.Lines(frames));
        Assert.Equal(expected.Result.Digest, update.Status.Result.Digest);
        Assert.InRange((await cluster.QueryAsync<long>($"SELECT epoch FROM missions")).Single(), 2 + 8, 100);
    }

    [Fact]
    public async Task Every_acknowledged_input_is_applied_once_although_writes_fail()
    {
        await using var cluster = await Cluster.StartAsync(
            configure: silo => silo.Configure<MissionOptions>(options => options.FrameBufferItems = 100));
        var mission = await cluster.LaunchAsync(Mission, recorded: true);
        var random = new Random(7);
        var applied = new List<ScheduledInput>();
        var nextFrame = 0;
        var writes = 0;
        cluster.Database.NextFault = () => (Interlocked.Increment(ref writes) % 7) switch
        {
            0 => WriteFault.Failed,
            1 => WriteFault.Ambiguous,
            _ => WriteFault.None,
        };

        for (var batch = 0; batch < 30; batch++)
        {
            var client = random.Next(30);
            var input = new OffloadInput(
                [new ClientMove(client, new Point(batch, 9), 1, 2, random.Next(40))], [new NewWork(client, 1000 + batch)]);
            var slot = await Cluster.RetryAsync(() => mission.SubmitAsync($"batch-{batch}", input));
            Assert.Equal(slot, await Cluster.RetryAsync(() => mission.SubmitAsync($"batch-{batch}", input)));
            applied.Add(new ScheduledInput(slot, input));
            nextFrame = (await mission.FollowAsync(nextFrame)).Frames.Select(frame => frame.Slot + 1).LastOrDefault(nextFrame);
        }

        cluster.Database.NextFault = () => WriteFault.None;
        var result = (OffloadResult)(await Cluster.FinishAsync(mission)).Result;
        Assert.Equal(OffloadSimulation.Run(Mission, applied).Digest, result.Digest);
        Assert.Equal(OffloadSimulation.Run(Mission, []).TotalBytes + Enumerable.Range(1000, 30).Sum(), result.TotalBytes);
    }

    [Fact]
    public async Task An_input_that_does_not_fit_is_refused_and_harms_nothing()
    {
        await using var cluster = await Cluster.StartAsync(
            configure: silo => silo.Configure<MissionOptions>(options => options.FrameBufferItems = 100));
        var mission = await cluster.LaunchAsync(Mission, recorded: true);

        var refused = await Assert.ThrowsAsync<RefusedException>(
            () => mission.SubmitAsync("b", new OffloadInput([], [new NewWork(30, 1)])));

        Assert.Equal(Refusal.Conflict, refused.Refusal);
        Assert.Equal(OffloadSimulation.Run(Mission, []).Digest, (await Cluster.FinishAsync(mission)).Result.Digest);
    }

    [Fact]
    public async Task A_duplicate_activation_loses_at_the_store()
    {
        await using var cluster = await Cluster.StartAsync();
        var store = await StoreWithAsync(cluster, "twice");
        var older = await store.ClaimAsync("twice", "silo", "older", renewal: false);
        var newer = await store.ClaimAsync("twice", "silo", "newer", renewal: false);
        await new Checkpoint(5, new Dictionary<string, byte[]> { ["part"] = [1] }).WriteAsync(newer);

        await Assert.ThrowsAsync<SupersededException>(
            () => new Checkpoint(9, new Dictionary<string, byte[]> { ["part"] = [2] }).WriteAsync(older));
        await Assert.ThrowsAsync<SupersededException>(() => store.ClaimAsync("twice", "silo", "older", renewal: true));
        Assert.Equal(5, (await Checkpoint.ReadAsync(newer)).Slot);
    }

    [Fact]
    public async Task A_checkpoint_that_is_cut_off_leaves_the_one_before()
    {
        await using var cluster = await Cluster.StartAsync();
        var store = await StoreWithAsync(cluster, "cut");
        var lease = await store.ClaimAsync("cut", "silo", "only", renewal: false);
        await CheckpointAt(slot: 1).WriteAsync(lease);

        var writes = 0;
        cluster.Database.NextFault = () => Interlocked.Increment(ref writes) == 3 ? WriteFault.Failed : WriteFault.None;
        await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => CheckpointAt(slot: 2).WriteAsync(lease));

        Assert.Equivalent(CheckpointAt(slot: 1), await Checkpoint.ReadAsync(lease), strict: true);

        static Checkpoint CheckpointAt(byte slot) =>
            new(slot, Enumerable.Range(0, 600).ToDictionary(part => $"{part}", _ => new[] { slot }));
    }

    [Fact]
    public async Task A_participant_acts_on_each_call_once_and_only_in_its_latest_epoch()
    {
        await using var cluster = await Cluster.StartAsync();
        var uav = cluster.Grains.GetGrain<IOffloadUavGrain>("alone/uav/2");
        var briefing = new UavBriefing(1, Mission.Uavs[2].Home + new Point(3, 0), new Inbox([], 1), [], null);

        Assert.Contains("lost its state", await RefusalAsync(new CallStamp(2, 1, 1)));
        await uav.JoinAsync(new CallStamp(2, 1, 0), Mission, 2, null);
        var first = await uav.AnswerAsync(new CallStamp(2, 1, 1), briefing);
        var repeated = await uav.AnswerAsync(new CallStamp(2, 1, 1), briefing);
        Assert.Equal(first.State, repeated.State);
        Assert.Contains("past slot", await RefusalAsync(new CallStamp(1, 2, 2)));
        Assert.Contains("lost its state", await RefusalAsync(new CallStamp(2, 3, 3)));
        await Assert.ThrowsAsync<OutOfStepException>(() => uav.JoinAsync(new CallStamp(1, 0, 0), Mission, 2, null));

        async Task<string> RefusalAsync(CallStamp stamp) =>
            (await Assert.ThrowsAsync<OutOfStepException>(() => uav.AnswerAsync(stamp, briefing))).Message;
    }

    [Fact]
    public async Task Stored_records_name_no_clr_type()
    {
        await using var cluster = await Cluster.StartAsync();
        await cluster.RunAsync(Mission);
        var mission = await cluster.LaunchAsync(
            Mission with { Slots = 10_000_000 }, [new ScheduledInput(3, new OffloadInput([], [new NewWork(0, 1)]))]);
        var parts = await ReadPartsAsync();
        while (parts.Count == 0)
        {
            Assert.False((await mission.FollowAsync(0)).Status.HasEnded);
            parts = await ReadPartsAsync();
        }

        var others = await cluster.QueryAsync<byte[]>($"""
            SELECT content FROM mission_records UNION SELECT progress FROM missions
            UNION SELECT inputs FROM script_pages UNION SELECT frame FROM history
            """);
        Assert.All(parts.Concat(others), stored => Assert.DoesNotMatch(@"Fleet\.|System\.", Encoding.Latin1.GetString(stored)));

        Task<List<byte[]>> ReadPartsAsync() => cluster.QueryAsync<byte[]>($"SELECT content FROM checkpoint_parts");
    }

    // Stores a running mission that no grain has claimed.
    private static async Task<MissionStore> StoreWithAsync(Cluster cluster, string id)
    {
        await cluster.Service<MissionIntake>().CreateAsync(id, new Submission(Mission));
        await cluster.Service<MissionLifecycle>().StartAsync(id);
        return cluster.Service<MissionStore>();
    }
}
