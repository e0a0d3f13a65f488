using System.Diagnostics;
using Fleet.Contracts;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Clients;
using Fleet.Silo;

namespace Fleet.Benchmarks;

/// <summary>
/// Slot time and memory as a mission grows tenfold, three ways in one run: a pass that only moves the clients, a bare loop
/// over Planning, and the grains. It times single slots, which BenchmarkDotNet cannot, and gives their percentiles.
/// </summary>
internal static class ScaleBenchmark
{
    public static async Task RunAsync(IEnumerable<OffloadMission> missions)
    {
        await using var silo = await EmbeddedSilo.StartAsync();
        await ThroughGrainsAsync(silo, BenchmarkScenario.OfMillions(0.02) with { Slots = 5000 });
        Console.WriteLine(
            "   Clients  Move, ms  Bare, ms  Grains, ms  p99, ms  Grains/bare  Grains/move  Heap, MB  Garbage a slot, KB");
        foreach (var mission in missions)
        {
            var moveMs = MoveOnlyMs(mission);
            var (bareMs, heapMB, garbageKB) = Bare(mission);
            var (p50, p99, _) = (await ThroughGrainsAsync(silo, mission)).SlotMs!;
            Console.WriteLine(
                $"{mission.Clients.Count,10:N0} {moveMs,9:F2} {bareMs,9:F2} {p50,11:F2} {p99,8:F2} {p50 / bareMs,12:F2} "
                + $"{p50 / moveMs,12:F2} {heapMB,9:F0} {garbageKB,19:F0}");
        }
    }

    private static double MoveOnlyMs(OffloadMission mission)
    {
        var motion = new ClientMotion(mission);
        for (var index = 0; index < mission.Clients.Count; index++)
        {
            motion.Start(index, mission.Clients[index]);
        }

        return MedianMs(mission.Slots, motion.MoveTo);
    }

    private static (double Ms, double HeapMB, double GarbageKB) Bare(OffloadMission mission)
    {
        var heapBefore = GC.GetTotalMemory(forceFullCollection: true);
        var simulation = new OffloadSimulation(mission, new InProcessParticipants(mission));
        simulation.Step([]);
        var (heap, allocated) = (GC.GetTotalMemory(forceFullCollection: true), GC.GetAllocatedBytesForCurrentThread());
        var ms = MedianMs(mission.Slots - 1, _ => simulation.Step([]));
        return (ms, (heap - heapBefore) / 1e6, (GC.GetAllocatedBytesForCurrentThread() - allocated) / 1e3 / (mission.Slots - 1));
    }

    private static async Task<MissionResult> ThroughGrainsAsync(EmbeddedSilo silo, OffloadMission mission)
    {
        var grain = silo.Grains.GetGrain<IMissionGrain>(Guid.NewGuid().ToString("N"));
        await grain.LaunchAsync(new Submission(mission), [], CancellationToken.None);
        return (await grain.FollowToEndAsync(_ => { }, CancellationToken.None)).Result!;
    }

    private static double MedianMs(int slots, Action<int> play) => Enumerable.Range(0, slots).Select(slot =>
    {
        var began = Stopwatch.GetTimestamp();
        play(slot);
        return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
    }).Order().ToArray()[slots / 2];
}
