using System.Text;
using System.Text.Json;
using BenchmarkDotNet.Attributes;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;
using Fleet.Missions;
using Fleet.Planning.Missions;

namespace Fleet.Benchmarks;

/// <summary>From the bytes of a batch of 500 positions to the grain's input. Figures are for one update.</summary>
[MemoryDiagnoser]
public class LiveInputBenchmarks
{
    private const int Updates = 500;

    private readonly OffloadKind _kind = new();

    private readonly Mission _mission = ScenarioReader.Read(
        InputFile.FromBytes("scenario", Encoding.UTF8.GetBytes("""{"kind": "offload", "clock": "realtime"}""")),
        [],
        ScenarioContext.Beside("scenario", _ => { })).Mission;

    private readonly byte[] _batch = JsonSerializer.SerializeToUtf8Bytes(new
    {
        positions = Enumerable.Range(0, Updates).Select(index =>
            new { client = $"g{index}", xM = index + 0.37, yM = index + 500.25, vxMps = -12.5, vyMps = 3.75 }),
    });

    [Benchmark(Baseline = true, OperationsPerInvoke = Updates)]
    public int Binder() =>
        _kind.ReadInput(_mission, JsonFile.Read(InputFile.FromBytes("body", _batch)), new Location("body")).Size;

    [Benchmark(OperationsPerInvoke = Updates)]
    public int Scanner() => _kind.ScanInput(_mission, _batch)!.Size;
}
