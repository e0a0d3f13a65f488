using System.Buffers.Binary;
using BenchmarkDotNet.Attributes;
using Fleet.Missions;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Real;
using Fleet.Planning.Missions;

namespace Fleet.Benchmarks;

/// <summary>A winding 200 km corridor with 1,000 nodes, in wind, over hills on SRTM tiles of one arc second.</summary>
[MemoryDiagnoser]
public class TerrainBenchmarks
{
    private const int TileSide = 3601;
    private const int LegCount = 2000;
    private const double LegM = 100;

    private const string Scenario = """
        {"kind": "corridor", "origin": {"lat": 35.5, "lon": -81.5}, "route": {"file": "route.csv"}, "terrain": {"file": "tiles"},
         "altitudeM": 50, "accelerationMps2": 2.5, "wind": {"speedMps": 4, "fromDeg": 300}, "nodes": {"file": "nodes.csv"}}
        """;

    private string _folder = "";
    private CorridorMission? _mission;

    [GlobalSetup]
    public void WriteFiles()
    {
        _folder = Directory.CreateTempSubdirectory("fleet-benchmark-").FullName;
        Directory.CreateDirectory(PathOf("tiles"));
        var tile = Hills();
        foreach (var name in new[] { "N35W083", "N35W082", "N35W081" })
        {
            File.WriteAllBytes(PathOf($"tiles/{name}.hgt"), tile);
        }

        var random = new SeededRandom(seed: 1, 0);
        var nodes = Enumerable.Range(0, 1000).Select(
            node => FormattableString.Invariant($"{100 + (200 * node)},{random.Uniform(30, 90):F0},{random.Uniform(2, 20):F0}"));
        File.WriteAllLines(PathOf("nodes.csv"), ["positionM,rangeM,uploadS", .. nodes]);
        File.WriteAllLines(PathOf("route.csv"), ["xM,yM", .. RouteRows(random)]);
        File.WriteAllText(PathOf("scenario.json"), Scenario);
        _mission = (CorridorMission)Read();
    }

    [GlobalCleanup]
    public void DeleteFiles() => Directory.Delete(_folder, recursive: true);

    /// <summary>From the files to the mission.</summary>
    [Benchmark]
    public object Read() => ScenarioReader.Read(PathOf("scenario.json"), [], _ => { }).Mission;

    /// <summary>From the mission to the whole flight. It plans a copy, so that nothing is remembered from the last run.</summary>
    [Benchmark]
    public double Plan()
    {
        var mission = _mission! with { };
        return CorridorSortie.Of(mission, CorridorPlanner.Plan(mission)).EnergyJ;
    }

    // Hills of 150 m with ripples of 8 m. They repeat at the tile's edges, so tiles side by side meet.
    private static byte[] Hills()
    {
        double Wave(int sample, int count) => double.SinPi(2.0 * count * sample / (TileSide - 1));

        var bytes = new byte[TileSide * TileSide * sizeof(short)];
        for (var index = 0; index < TileSide * TileSide; index++)
        {
            var (row, column) = Math.DivRem(index, TileSide);
            var heightM = 400 + (150 * Wave(column, 20) * Wave(row, 17)) + (8 * Wave(column + row, 300));
            BinaryPrimitives.WriteInt16BigEndian(bytes.AsSpan(index * sizeof(short)), (short)heightM);
        }

        return bytes;
    }

    // Eastward, in long meanders with a bend of up to 40° at every vertex.
    private static IEnumerable<string> RouteRows(SeededRandom random)
    {
        var xM = -90_000.0;
        var yM = 0.0;
        for (var vertex = 0; vertex <= LegCount; vertex++)
        {
            yield return FormattableString.Invariant($"{xM:F2},{yM:F2}");
            var headingDeg = (30 * Math.Sin(vertex / 40.0)) + random.Uniform(-20, 20);
            xM += LegM * double.CosPi(headingDeg / 180);
            yM += LegM * double.SinPi(headingDeg / 180);
        }
    }

    private string PathOf(string name) => Path.Combine(_folder, name);
}
