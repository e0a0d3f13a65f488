using Fleet.Planning.Hover;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Tests.Hover;

/// <summary>Audits every policy in the paper's setting, and checks what docs/hover.md claims for it.</summary>
public class HoverFigureTests
{
    private const int Seeds = 10;

    [Theory]
    [InlineData(0.01)]
    [InlineData(1)]
    public void Policies_at_the_papers_setting(double hoverWeight)
    {
        var missions = Missions(new HoverField(), hoverWeight);
        var results = HoverPolicies.Names.ToDictionary(policy => policy, policy => Planned(missions, policy));
        var free = missions.Select(mission => mission with { Points = [], ChoosePoints = 8 });
        var chosen = Planned(free, "auto");
        var savings = chosen.Zip(results["auto"], (placed, grid) => 1 - (placed.ObjectiveJ / grid.ObjectiveJ)).ToList();

        Assert.All(results["auto"], result => Assert.InRange(result.Gap, 0, 0.01));
        Assert.All(savings, saving => Assert.InRange(saving, 0.05, 1));
        Assert.InRange(savings.Average(), 0.1, 1);
    }

    [Theory]
    [InlineData(500, 0.11)]
    [InlineData(1000, 0.20)]
    [InlineData(2000, 0.33)]
    public void Overlap_saves_more_as_computing_grows(double cyclesPerBit, double expectedSaving)
    {
        var cycles = cyclesPerBit * 8 * HoverDevice.DefaultDataBytes;
        var missions = Missions(new HoverField { Cycles = new Spread(0.5 * cycles, 1.5 * cycles) }, hoverWeight: 1);
        var (single, auto) = (Planned(missions, "single-workflow"), Planned(missions, "auto"));
        var saving = 1 - (auto.Sum(result => result.HoverS) / single.Sum(result => result.HoverS));

        Assert.InRange(saving, expectedSaving, 0.5);
        Assert.All(auto, result => Assert.InRange(result.Gap, 0, 0.01));
    }

    private static List<HoverMission> Missions(HoverField field, double hoverWeight) =>
        [.. Enumerable.Range(1, Seeds)
            .Select(seed => field.Mission(seed: seed) with { Weights = new() { Hover = hoverWeight } })];

    private static List<HoverResult> Planned(IEnumerable<HoverMission> missions, string policy) =>
        [.. missions.Select(mission => mission.Audited(policy))];
}
