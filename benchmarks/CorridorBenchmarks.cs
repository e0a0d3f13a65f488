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

    /// <summary>The shape of the instance, a hyphen, and the number of ground nodes.</summary>
    [Params(
        "aligned-100000", "aligned-1000000", "nested-10000", "deep-10000", "tight-10000", "deadlines-10000", "crowded-10000",
        "altitude-65", "altitude-1000", "online-10000")]
    public string Case { get; set; } = "";

    [GlobalSetup]
    public void Generate()
    {
        var parts = Case.Split('-');
        var shape = parts[0];
        var count = int.Parse(parts[1], provider: null);
        _mission = shape switch
        {
            "aligned" => PaperSetting.LookingBeforeCrossing(count),
            "online" => PaperSetting.LookingBeforeCrossing(count) with { Policy = "online" },
            "nested" => Nested(count, maxWidthM: 1000),
            "deep" => Nested(count, maxWidthM: count * 20),
            "tight" => PaperSetting.Offspeeding(count),
            "deadlines" => PaperSetting.Offspeeding(count, uploadS: new Spread(1.1, 1.6), slackS: new Spread(0, 1)),
            "crowded" => WithTightDeadlines(Nested(count, maxWidthM: 5000)),
            _ => PaperSetting.Assume(count, uploadS: new Spread(2, 20)) with { Altitude = new() { StepM = 2, ClimbJPerM = 40 } },
        };
    }

    [Benchmark]
    public double Plan() => CorridorPlanner.Plan(_mission!).EnergyJ;

    /// <summary>Returns a mission whose ranges have log-uniform widths, so that many lie inside others.</summary>
    private static CorridorMission Nested(int count, double maxWidthM)
    {
        var mission = PaperSetting.LookingBeforeCrossing(count, lengthM: count * 50);
        var random = new SeededRandom(seed: 1, 0);
        var nodes = mission.Nodes.ToArray();
        for (var index = 0; index < nodes.Length; index++)
        {
            var widthM = Math.Exp(random.Uniform(3, Math.Log(maxWidthM)));
            nodes[index] = nodes[index] with { EndM = nodes[index].StartM + widthM };
        }

        return mission with { Nodes = [.. nodes] };
    }

    /// <summary>Adds deadlines that a hover at the start of each range, and a dash to the next, would just meet.</summary>
    private static CorridorMission WithTightDeadlines(CorridorMission mission)
    {
        var nodes = mission.Nodes.ToArray();
        var hoveredS = 0.0;
        for (var index = 0; index < nodes.Length; index++)
        {
            var node = nodes[index];
            hoveredS += node.UploadS / 20;
            var deadlineS = hoveredS + (node.StartM / Airframe.Hexacopter.MaxSpeedMps);
            nodes[index] = node with { UploadS = node.UploadS / 25, ComputeS = node.UploadS / 100, DeadlineS = deadlineS };
        }

        return mission with { Nodes = [.. nodes] };
    }
}
