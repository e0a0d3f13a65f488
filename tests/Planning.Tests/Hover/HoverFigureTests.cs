using Fleet.Planning.Hover;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Tests.Hover;

/// <summary>Audits every policy in the paper's setting, and checks what docs/hover.md claims for it.</summary>
public class HoverFigureTests
{
    private const int DocumentedSeeds = 100;
    private const int QuickSeeds = 10;

    // The widest gap that auto may leave on any one seed in this setting.
    private const double MaxGap = 0.001;

    [Fact]
    public void Chosen_points_save_the_documented_share_against_the_grid()
    {
        var missions = Missions(new HoverField(), hoverWeight: 0.01, DocumentedSeeds);

        var onGrid = AuditedPlans(missions, "auto");
        var onChosen = AuditedPlans(missions.Select(WithChosenPoints), "auto");

        var saving = 1 - (onChosen.Sum(result => result.ObjectiveJ) / onGrid.Sum(result => result.ObjectiveJ));
        Assert.Equal(11.6, 100 * saving, precision: 1);
        Assert.Equal(0.004, 100 * onGrid.Average(result => result.Gap), precision: 3);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(1)]
    public void At_the_papers_setting_every_policy_is_valid_and_chosen_points_save_on_every_seed(double hoverWeight)
    {
        var missions = Missions(new HoverField(), hoverWeight, QuickSeeds);

        var onGrid = HoverPolicies.Names.ToDictionary(policy => policy, policy => AuditedPlans(missions, policy));
        var onChosen = AuditedPlans(missions.Select(WithChosenPoints), "auto");

        var savings = onChosen.Zip(onGrid["auto"], (chosen, grid) => 1 - (chosen.ObjectiveJ / grid.ObjectiveJ)).ToList();
        Assert.All(onGrid["auto"], result => Assert.InRange(result.Gap, 0, MaxGap));
        Assert.All(savings, saving => Assert.InRange(saving, 0.05, 0.18));
        Assert.Equal(0.12, savings.Average(), precision: 2);
    }

    [Theory]
    [InlineData(500, 0.13)]
    [InlineData(1000, 0.23)]
    [InlineData(2000, 0.37)]
    public void Overlap_saves_more_as_computing_grows(double cyclesPerBit, double expectedSaving)
    {
        var meanCycles = cyclesPerBit * 8 * HoverDevice.DefaultDataBytes;
        var field = new HoverField { Cycles = new Spread(0.5 * meanCycles, 1.5 * meanCycles) };
        var missions = Missions(field, hoverWeight: 1, QuickSeeds);

        var single = AuditedPlans(missions, "single-workflow");
        var auto = AuditedPlans(missions, "auto");

        var saving = 1 - (auto.Sum(result => result.HoverS) / single.Sum(result => result.HoverS));
        Assert.Equal(expectedSaving, saving, precision: 2);
        Assert.All(auto, result => Assert.InRange(result.Gap, 0, MaxGap));
    }

    private static List<HoverMission> Missions(HoverField field, double hoverWeight, int seedCount)
    {
        var weights = new HoverWeights { Hover = hoverWeight };
        return [.. Enumerable.Range(1, seedCount).Select(seed => field.Mission(seed: seed) with { Weights = weights })];
    }

    private static HoverMission WithChosenPoints(HoverMission mission) => mission with { Points = [], ChoosePoints = 8 };

    private static List<HoverResult> AuditedPlans(IEnumerable<HoverMission> missions, string policy) =>
        [.. missions.Select(mission => mission.Audited(policy))];
}
