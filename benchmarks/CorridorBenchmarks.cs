using BenchmarkDotNet.Attributes;
using Fleet.Planning.Corridor;
using Fleet.Planning.Flight;
using Fleet.Planning.Missions;

namespace Fleet.Benchmarks;

/// <summary>Whole plans: from the mission to the legs, services, constant-speed energy and digest.</summary>
[MemoryDiagnoser]
public class CorridorBenchmarks
{
    private CorridorMission? _mission;

    [Params(
        "aligned-100000", "aligned-1000000", "nested-10000", "deep-10000", "tight-10000", "deadlines-10000", "crowded-10000",
        "altitude-65", "altitude-1000", "online-10000")]
    public string Case { get; set; } = "";

    [GlobalSetup]
    public void Generate()
    {
        var count = int.Parse(Case.Split('-')[1], provider: null);
        _mission = Case.Split('-')[0] switch
        {
            "aligned" => PaperSetting.LookingBeforeCrossing(count),
            "online" => PaperSetting.LookingBeforeCrossing(count) with { Policy = "online" },
            "nested" => Nested(count, widestM: 1000),
            "deep" => Nested(count, widestM: count * 20),
            "tight" => PaperSetting.Offspeeding(count),
            "deadlines" => PaperSetting.Offspeeding(count, uploadS: new Spread(1.1, 1.6), slackS: new Spread(0, 1)),
            "crowded" => Timed(Nested(count, widestM: 5000)),
            _ => PaperSetting.Assume(count, uploadS: new Spread(2, 20)) with { Altitude = new() { StepM = 2, ClimbJPerM = 40 } },
        };
    }

    [Benchmark]
    public double Plan() => CorridorPlanner.Plan(_mission!).EnergyJ;

    private static CorridorMission Nested(int count, double widestM)
    {
        var mission = PaperSetting.LookingBeforeCrossing(count, lengthM: count * 50);
        var random = new SeededRandom(1, 0);
        return mission with
        {
            Nodes = [.. mission.Nodes.Select(node =>
                node with { EndM = node.StartM + Math.Exp(random.Uniform(3, Math.Log(widestM))) })],
        };
    }

    // Deadlines that a hover at the start of each range, and a dash to the next, would just meet.
    private static CorridorMission Timed(CorridorMission mission)
    {
        var workedS = 0.0;
        return mission with
        {
            Nodes = [.. mission.Nodes.Select(node =>
            {
                workedS += node.UploadS / 20;
                var deadlineS = workedS + (node.StartM / Airframe.Hexacopter.MaxSpeedMps);
                return node with { UploadS = node.UploadS / 25, ComputeS = node.UploadS / 100, DeadlineS = deadlineS };
            })],
        };
    }
}
