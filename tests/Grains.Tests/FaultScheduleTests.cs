using System.Collections.Concurrent;
using Fleet.Contracts;
using Fleet.Grains.Missions;
using Fleet.Missions;
using Fleet.Planning.Fleets;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Silo;
using Fleet.Storage;
using Fleet.Storage.Rows;

namespace Fleet.Grains.Tests;

/// <summary>
/// Each schedule is a small fleet with more missions than UAVs. Its seed picks the missions, the inputs and which of its
/// calls lose their activation, lose their answer or arrive twice. Writes fail throughout, before or after they commit.
/// </summary>
public class FaultScheduleTests
{
    private const int Schedules = 200;
    private const double CapacityJ = 1e7;

    private static readonly Mission[] Missions =
    [
        DeterminismTests.Flying with { Slots = 25, ClientsPerGrain = 12, Uavs = DeterminismTests.Flying.Uavs[..2] },
        DeterminismTests.Flying with { Slots = 25, Policy = "hotspot", Uavs = DeterminismTests.Flying.Uavs[..1] },
        Scenarios.Case<Mission>("corridor-gaps-4.json", "slotS=2", "policy=online"),
        Scenarios.Case<Mission>("hover-1.json", "slotS=1", "policy=multi-workflow"),
    ];

    // Its search is long enough for a fault to strike in the middle. It is drawn seldom, as every recovery searches again.
    private static readonly Mission SlowToPlan = Scenarios.Case<Mission>("hover-1.json", "slotS=1");

    private readonly ConcurrentDictionary<string, Random> _randomBySchedule = new();
    private readonly ConcurrentDictionary<string, int> _injected = new();
    private readonly ConcurrentQueue<string> _doubleBookings = new();

    [Fact]
    public async Task No_schedule_gives_a_wrong_digest_or_books_a_uav_twice()
    {
        await using var cluster = await Cluster.StartAsync(2, silo => silo
            .Configure<MissionOptions>(options =>
            {
                options.SweepEvery = TimeSpan.FromMilliseconds(100);
                options.FollowWait = TimeSpan.FromMilliseconds(20);
                options.HistoryViews = 4;
            })
            .AddIncomingGrainCallFilter(DisturbAsync)
            .AddSweeper());
        var codec = cluster.Service<RecordCodec>();
        cluster.Database.Inspect = sql => FindDoubleBookingsAsync(sql, codec);
        cluster.Database.NextFault = DrawWriteFault;

        await Parallel.ForAsync(
            0, Schedules, new ParallelOptions { MaxDegreeOfParallelism = 6 }, async (seed, _) => await RunAsync(cluster, seed));

        Assert.Empty(_doubleBookings);
        Assert.All(
            ["failed write", "ambiguous write", "lost activation", "lost answer", "repeated call"],
            fault => Assert.InRange(_injected[fault], Schedules, int.MaxValue));
    }

    private static async Task RunAsync(Cluster cluster, int seed)
    {
        var random = new Random(seed);
        var fleet = cluster.Grains.GetGrain<IFleetGrain>($"s{seed}");
        await EnsureAsync(() => fleet.CreateAsync(new FleetInfo($"s{seed}", "", 120)));
        foreach (var id in new[] { "a", "b" })
        {
            await EnsureAsync(
                () => fleet.RegisterAsync(new FleetUav(id, Airframe.Hexacopter) { CapacityJ = CapacityJ, ChargeJ = CapacityJ }));
        }

        var ended = await Task.WhenAll(
            Enumerable.Range(0, 3).Select(number => FlyAsync(cluster, $"s{seed}", number, new Random(random.Next()))));

        var uavs = await Cluster.RetryAsync(() => fleet.UavsAsync("", 10));
        Assert.All(uavs, uav => Assert.Null(uav.MissionId));
        var drainedByMissionsJ = ended.SelectMany(status => status.Progress.Uavs).Sum(use => use.DrainedJ);
        var missingFromBatteriesJ = uavs.Sum(uav => CapacityJ - uav.ChargeJ.Value);
        Assert.Equal(drainedByMissionsJ, missingFromBatteriesJ, 1e-3);
    }

    private static async Task<MissionStatus> FlyAsync(Cluster cluster, string fleet, int number, Random random)
    {
        var mission = random.Next(40) == 0 ? SlowToPlan : Missions[random.Next(Missions.Length)];
        var grain = cluster.Grains.GetGrain<IMissionGrain>($"{fleet}/{number}");
        await Cluster.RetryAsync(() => grain.LaunchAsync(new Submission(mission) { Fleet = fleet }, [], CancellationToken.None));
        var inputs = new List<ScheduledInput>();
        var cancelled = random.Next(12) == 0;
        for (var batch = 0; mission is OffloadMission && batch < 3; batch++)
        {
            var fix = new NamedMove($"g{batch}", new Point(250, random.Next(300)), 0, 1);
            var request = new NamedWork($"g{batch}", random.Next(), null);
            var report = new LiveReport([fix], [request], [], []);
            await EnsureAsync(async () =>
            {
                var slot = await grain.SubmitAsync($"{batch}", report);
                inputs.Add(new ScheduledInput(slot, report));
            });
        }

        if (cancelled)
        {
            await EnsureAsync(grain.CancelAsync);
        }
        else
        {
            await EnsureAsync(() => random.Next(3) == 0 ? grain.PauseAsync() : grain.StatusAsync());
        }

        await EnsureAsync(grain.ResumeAsync);
        var status = await Cluster.RetryAsync(() => Cluster.FinishAsync(grain));
        if (!cancelled || status.State != MissionState.Cancelled)
        {
            var flown = mission.FlownBy(status.Assignment);
            var expected = flown is OffloadMission offload
                ? OffloadSimulation.Run(offload, inputs)
                : ((PlannedKind)MissionKind.Of(flown)).Plan(flown, CancellationToken.None);
            Assert.Equal((status.Id, expected.Digest), (status.Id, status.Result?.Digest ?? status.Failure?.Message));
        }

        return status;
    }

    // Repeats a call until its outcome is known. A conflict is a known outcome: the call took effect before, or came too late.
    private static async Task EnsureAsync(Func<Task> call)
    {
        try
        {
            await Cluster.RetryAsync(call);
        }
        catch (RefusedException refused) when (refused.Refusal == Refusal.Conflict)
        {
        }
    }

    private static int StableHash(string text) => text.Aggregate(0, (hash, letter) => (hash * 31) + letter);

    private WriteFault DrawWriteFault()
    {
        if (Roll("writes", "failed write", 0.04))
        {
            return WriteFault.Failed;
        }

        return Roll("writes", "ambiguous write", 0.04) ? WriteFault.Ambiguous : WriteFault.None;
    }

    private async Task DisturbAsync(IIncomingGrainCallContext call)
    {
        var schedule = call.TargetId.Key.ToString().Split('/')[0];
        await call.Invoke();
        if (call.Grain is not (IMissionGrain or IParticipantGrain or IFleetGrain))
        {
            return;
        }

        if (Roll(schedule, "repeated call", 0.05))
        {
            await call.Invoke();
        }

        if (Roll(schedule, "lost activation", call.Grain is IMissionGrain ? 0.04 : 0.005))
        {
            call.TargetContext.Deactivate(new DeactivationReason(DeactivationReasonCode.ApplicationRequested, "A test lost it."));
        }

        if (Roll(schedule, "lost answer", 0.005))
        {
            throw new OrleansException("A test lost this answer.");
        }
    }

    // Draws from the schedule's own random stream whether a fault strikes, and counts it if it does.
    private bool Roll(string schedule, string fault, double chance)
    {
        var random = _randomBySchedule.GetOrAdd(schedule, name => new Random(StableHash(name)));
        lock (random)
        {
            if (random.NextDouble() >= chance)
            {
                return false;
            }
        }

        _injected.AddOrUpdate(fault, 1, (_, count) => count + 1);
        return true;
    }

    // The UAVs that unfinished missions were assigned must be exactly those whose rows name these missions.
    private async Task FindDoubleBookingsAsync(Sql sql, RecordCodec codec)
    {
        var missions = await sql.QueryAsync(
            $"SELECT fleet, id, crew FROM missions WHERE ended_ms IS NULL AND crew IS NOT NULL",
            row => (Fleet: row.GetString(0), Id: row.GetString(1), Assignment: row.GetRecord<UavAssignment>(2, codec)));
        var flying = missions
            .SelectMany(mission => mission.Assignment.Uavs.Select(uav => $"{mission.Fleet} {uav.Id} {mission.Id}"))
            .Order()
            .ToArray();
        var booked = await sql.QueryAsync(
            $"SELECT fleet || ' ' || id || ' ' || mission FROM uavs WHERE mission IS NOT NULL", row => row.GetString(0));
        if (!flying.SequenceEqual(booked.Order()))
        {
            _doubleBookings.Enqueue($"Flying: {string.Join(", ", flying)}. Booked: {string.Join(", ", booked)}.");
        }
    }
}
