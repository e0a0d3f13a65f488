using BenchmarkDotNet.Attributes;
using Fleet.Contracts;
using Fleet.Planning.Offload;
using Fleet.Silo;

namespace Fleet.Benchmarks;

/// <summary>
/// One slot at the largest setting of the MUTAA paper. Starting and ending the mission are shared out over its slots.
/// </summary>
[MemoryDiagnoser]
public class OffloadSlotBenchmarks
{
    private const int Slots = 1000;

    private OffloadMission _mission = null!;
    private EmbeddedSilo _silo = null!;

    [GlobalSetup]
    public async Task StartAsync()
    {
        _mission = BenchmarkScenario.Offload(clients: 1000, uavs: 3, baseStations: 1, sideM: 300, Slots);
        _silo = await EmbeddedSilo.StartAsync();
    }

    [GlobalCleanup]
    public async Task StopAsync() => await _silo.DisposeAsync();

    [Benchmark(Baseline = true, OperationsPerInvoke = Slots)]
    public string WithoutGrains() => OffloadSimulation.Run(_mission, []).Digest;

    [Benchmark(OperationsPerInvoke = Slots)]
    public async Task<string> ThroughGrains()
    {
        var grain = _silo.Grains.GetGrain<IMissionGrain>(Guid.NewGuid().ToString("N"));
        await grain.LaunchAsync(new Submission(_mission), [], CancellationToken.None);
        var status = await grain.FollowToEndAsync(_ => { }, CancellationToken.None);
        return status.Result!.Digest;
    }
}
