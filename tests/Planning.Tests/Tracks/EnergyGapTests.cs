using Fleet.Planning.Corridor;
using Fleet.Planning.Tests.Corridor;
using Xunit.Abstractions;

namespace Fleet.Planning.Tests.Tracks;

/// <summary>What acceleration and turns cost the optimal policy. It prints the figures that the manual gives.</summary>
public class EnergyGapTests(ITestOutputHelper output)
{
    [Fact]
    public void Ten_node_corridors_are_within_the_documented_gap_of_the_instant_speed_bound()
    {
        var results = Sample.Seeds(40)
            .Select(seed => CorridorPlanner.Plan((CorridorMission)new SeededCorridor("plain", seed, nodeCount: 10).Draw().Read()))
            .ToList();

        var toBound = results.ConvertAll(result => result.EnergyJ / result.Yardsticks.InstantSpeedEnergyJ.Value);
        var toStopAndGo = results.ConvertAll(result => result.EnergyJ / result.Yardsticks.StopAndGoEnergyJ.Value);

        output.WriteLine($"To the bound: {Describe(toBound)}. To stop and go: {Describe(toStopAndGo)}.");
        Assert.True(toBound.Average() <= 1.025 && toBound.Max() <= 1.05, Describe(toBound));
        Assert.True(toStopAndGo.Max() <= 1, Describe(toStopAndGo));
    }

    private static string Describe(List<double> ratios) => $"mean {ratios.Average():F4}, {ratios.Min():F4} to {ratios.Max():F4}";
}
