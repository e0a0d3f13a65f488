using System.Diagnostics;
using Fleet.Contracts;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Flying;
using Fleet.Silo;

namespace Fleet.Benchmarks;

/// <summary>
/// Slot time and memory as a mission grows tenfold, three ways in one run: a pass that only moves the clients, a bare loop
/// over Planning, and the grains. The grains use every core, so each ratio is to a figure taken on every core, with the same
/// blocks of clients. It times single slots, which BenchmarkDotNet cannot, and gives their percentiles.
/// </summary>
internal static class ScaleBenchmark
{
    private const double WarmUpMillions = 0.02;
    private const int WarmUpSlots = 5000;

    public static async Task RunAsync(IEnumerable<OffloadMission> missions)
    {
        await using var silo = await EmbeddedSilo.StartAsync();
        await WarmUpAsync(silo);

        Console.WriteLine($"Median slot times in ms, on all {Environment.ProcessorCount} cores unless a column says 1.");
        Console.WriteLine(
            "   Clients  Move, 1 core     Move  Bare, 1 core     Bare   Grains  Grains' p99"
            + "  Grains/bare  Grains/move  Heap, MB  Garbage a slot, KB");
        foreach (var mission in missions)
        {
            await MeasureAsync(silo, mission);
        }
    }

    // Runs every way long enough for its code to be fully compiled.
    private static async Task WarmUpAsync(EmbeddedSilo silo)
    {
        var mission = BenchmarkScenario.OfMillions(WarmUpMillions) with { Slots = WarmUpSlots };
        await ThroughGrainsAsync(silo, mission);
        BareOnAllCores(mission);
        MoveOnly(mission);
    }

    private static async Task MeasureAsync(EmbeddedSilo silo, OffloadMission mission)
    {
        var move = MoveOnly(mission);
        var oneCore = BareOnOneCore(mission);
        var bare = BareOnAllCores(mission);
        var grains = await ThroughGrainsAsync(silo, mission);
        if (bare.Digest != grains.Digest)
        {
            throw new InvalidOperationException("The bare loop and the grains did not play the same mission.");
        }

        var (grainsMs, grainsP99Ms, _) = grains.SlotMs!;
        Console.WriteLine(
            $"{mission.Clients.Count,10:N0} {move.OneCoreMs,13:F2} {move.AllCoresMs,8:F2} {oneCore.Ms,13:F2} {bare.Ms,8:F2} "
            + $"{grainsMs,8:F2} {grainsP99Ms,12:F2} {grainsMs / bare.Ms,12:F2} {grainsMs / move.AllCoresMs,12:F2} "
            + $"{oneCore.HeapMB,9:F0} {oneCore.GarbageKB,19:F0}");
    }

    private static (double OneCoreMs, double AllCoresMs) MoveOnly(OffloadMission mission)
    {
        var directory = new ClientDirectory(mission, []);
        ClientMotion[] blocks = [.. Enumerable.Range(0, directory.BlockCount).Select(directory.MissionOf).Select(MotionOf)];
        var oneCoreMs = MedianMs(mission.Slots, slot =>
        {
            foreach (var block in blocks)
            {
                block.MoveTo(slot);
            }
        });
        var allCoresMs = MedianMs(mission.Slots, slot => Parallel.For(0, blocks.Length, block => blocks[block].MoveTo(slot)));
        return (oneCoreMs, allCoresMs);
    }

    private static ClientMotion MotionOf(OffloadMission block)
    {
        var motion = new ClientMotion(block);
        for (var index = 0; index < block.Clients.Count; index++)
        {
            motion.Start(index, block.Clients[index]);
        }

        return motion;
    }

    // Memory is measured here, because one thread's allocations can be told from the idle silo's.
    private static (double Ms, double HeapMB, double GarbageKB) BareOnOneCore(OffloadMission mission)
    {
        var heapBeforeBytes = GC.GetTotalMemory(forceFullCollection: true);
        var simulation = new OffloadSimulation(mission, new InProcessParticipants(mission));

        // The first slot creates the blocks, and is not timed.
        simulation.Step([]);
        var heapBytes = GC.GetTotalMemory(forceFullCollection: true) - heapBeforeBytes;

        var timedSlots = mission.Slots - 1;
        var allocatedBeforeBytes = GC.GetAllocatedBytesForCurrentThread();
        var ms = MedianMs(timedSlots, _ => simulation.Step([]));
        var garbageBytes = GC.GetAllocatedBytesForCurrentThread() - allocatedBeforeBytes;
        return (ms, heapBytes / 1e6, garbageBytes / 1e3 / timedSlots);
    }

    private static (double Ms, string Digest) BareOnAllCores(OffloadMission mission)
    {
        // Frees the blocks of the run before.
        GC.Collect();
        var simulation = new OffloadSimulation(mission, new ParallelParticipants(mission));
        simulation.Step([]);
        var ms = MedianMs(mission.Slots - 1, _ => simulation.Step([]));
        var result = simulation.Step([])!;
        return (ms, result.Digest);
    }

    private static async Task<MissionResult> ThroughGrainsAsync(EmbeddedSilo silo, OffloadMission mission)
    {
        var grain = silo.Grains.GetGrain<IMissionGrain>(Guid.NewGuid().ToString("N"));
        await grain.LaunchAsync(new Submission(mission), [], CancellationToken.None);
        var status = await grain.FollowToEndAsync(_ => { }, CancellationToken.None);
        return status.Result!;
    }

    private static double MedianMs(int slots, Action<int> play)
    {
        var timesMs = new double[slots];
        for (var slot = 0; slot < slots; slot++)
        {
            var began = Stopwatch.GetTimestamp();
            play(slot);
            timesMs[slot] = Stopwatch.GetElapsedTime(began).TotalMilliseconds;
        }

        Array.Sort(timesMs);
        return timesMs[slots / 2];
    }

    /// <summary>Plain objects that answer on all cores at once, wherever grains would: no messages, and no scheduler.</summary>
    private sealed class ParallelParticipants(OffloadMission mission) : IOffloadParticipants
    {
        private readonly List<ClientBlock> _blocks = [];
        private readonly OffloadPilot[] _pilots = [.. mission.Uavs.Select((_, uav) => new OffloadPilot(mission, uav))];

        public ValueTask<BlockReport[]> AskClientsAsync(ClientSlotRequest[] requests, ClientDirectory directory)
        {
            while (_blocks.Count < directory.BlockCount)
            {
                _blocks.Add(new ClientBlock(directory.MissionOf(_blocks.Count)));
            }

            return AskBlocks(block => _blocks[block].Answer(requests[block]));
        }

        public ValueTask<ServerReports> AskServersAsync(UavBriefing[] briefings, Inbox[] baseStationInboxes)
        {
            var uavReports = new UavReport[_pilots.Length];
            var rankings = new OffloadRequest[baseStationInboxes.Length][];
            Parallel.For(0, mission.ServerCount, server =>
            {
                if (server < _pilots.Length)
                {
                    uavReports[server] = _pilots[server].Answer(briefings[server]);
                }
                else
                {
                    var station = server - _pilots.Length;
                    rankings[station] = baseStationInboxes[station].Rank();
                }
            });
            return ValueTask.FromResult(new ServerReports(uavReports, rankings));
        }

        public ValueTask<BlockReport[]> FollowUpAsync(FollowUpQuery query) => AskBlocks(block => _blocks[block].Answer(query));

        private ValueTask<BlockReport[]> AskBlocks(Func<int, BlockReport> ask)
        {
            var reports = new BlockReport[_blocks.Count];
            Parallel.For(0, reports.Length, block =>
            {
                reports[block] = ask(block);
            });
            return ValueTask.FromResult(reports);
        }
    }
}
