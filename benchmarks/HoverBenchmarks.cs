using BenchmarkDotNet.Attributes;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;

namespace Fleet.Benchmarks;

/// <summary>The whole of <c>auto</c>, from a mission to its result, with 8 hover points.</summary>
[MemoryDiagnoser]
public class HoverBenchmarks
{
    private HoverMission _paper = null!;
    private HoverMission _chosen = null!;
    private HoverMission _tight = null!;

    [Params(1_200, 12_000)]
    public int Devices { get; set; }

    [GlobalSetup]
    public void Generate()
    {
        _paper = new HoverField().Mission(Devices, seed: 1);
        _chosen = _paper with { Points = [], ChoosePoints = HoverField.DefaultPointCount };

        // Radio and CPU are about equally busy and data cannot wait long, so the search spends its whole budget.
        var crowded = new HoverField { WidthM = 50, HeightM = 50, DeadlineS = new Spread(4, 4), Cycles = new Spread(1e7, 7e8) };
        _tight = crowded.Mission(Devices, seed: 1) with { Weights = new HoverWeights { Hover = 1 } };
    }

    [Benchmark]
    public double PaperSetting() => HoverPlanner.Plan(_paper).ObjectiveJ;

    [Benchmark]
    public double ChosenPoints() => HoverPlanner.Plan(_chosen).ObjectiveJ;

    [Benchmark]
    public double TightDeadlines() => HoverPlanner.Plan(_tight).ObjectiveJ;
}
