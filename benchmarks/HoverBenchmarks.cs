using BenchmarkDotNet.Attributes;
using Fleet.Planning.Hover;
using Fleet.Planning.Missions;

namespace Fleet.Benchmarks;

/// <summary>The whole of <c>auto</c>, from a mission to its result, with 8 hover points.</summary>
[MemoryDiagnoser]
public class HoverBenchmarks
{
    private HoverMission _paperSetting = null!;
    private HoverMission _chosenPoints = null!;
    private HoverMission _tightDeadlines = null!;

    [Params(1_200, 12_000)]
    public int Devices { get; set; }

    [GlobalSetup]
    public void Generate()
    {
        _paperSetting = new HoverField().Mission(Devices, seed: 1);
        _chosenPoints = _paperSetting with { Points = [], ChoosePoints = HoverField.DefaultPointCount };

        // Radio and CPU are about equally busy and data cannot wait long, so the search spends its whole budget.
        var denseField = new HoverField
        {
            WidthM = 50,
            HeightM = 50,
            DeadlineS = new Spread(4, 4),
            Cycles = new Spread(1e7, 7e8),
        };
        _tightDeadlines = denseField.Mission(Devices, seed: 1) with { Weights = new HoverWeights { Hover = 1 } };
    }

    [Benchmark]
    public double PaperSetting() => HoverPlanner.Plan(_paperSetting).ObjectiveJ;

    [Benchmark]
    public double ChosenPoints() => HoverPlanner.Plan(_chosenPoints).ObjectiveJ;

    [Benchmark]
    public double TightDeadlines() => HoverPlanner.Plan(_tightDeadlines).ObjectiveJ;
}
