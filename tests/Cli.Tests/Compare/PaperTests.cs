using Fleet.Formats.Scenarios;
using Fleet.Missions.Comparisons;

namespace Fleet.Cli.Tests.Compare;

public class PaperTests
{
    [Theory]
    [InlineData("mutaa")]
    [InlineData("looking-before-crossing")]
    [InlineData("offspeeding")]
    [InlineData("assume")]
    [InlineData("wireless-powered-mec")]
    public async Task Every_experiment_reads_in_full_and_runs_at_one_value_and_seed(string paper)
    {
        // ASSUME's random searches are slow at the paper's size, whichever field varies.
        var flags = new ExperimentDocument { Seeds = 1, Set = paper == "assume" ? ["nodes.generate.count=6"] : [] };
        Experiment[] tiny =
            [.. new ExperimentReader(flags, Assert.Fail).Read(Tool.Example($"papers/{paper}.json")).Select(Shrunk)];

        var report = await new ExperimentRunner(tiny, _ => { }).RunAsync((_, _) => { }, default);

        Assert.True(report.Experiments.Length > 3);
        foreach (var experiment in report.Experiments)
        {
            Assert.True(experiment.Rows[0].Complete == 1, $"{experiment.Name}: {string.Join(' ', experiment.Notes)}");
            var aim = experiment.Rows
                .Select(row => row.Metrics.GetValueOrDefault(experiment.Metrics[0].Name)?.Ratio).OfType<double>();
            if (experiment.Policies[0] is "optimal" or "auto")
            {
                Assert.All(aim, ratio => Assert.InRange(ratio, 1 - 1e-6, 100));
            }
            else if (experiment.Policies is ["round-robin", "mutaa"])
            {
                Assert.InRange(experiment.Rows[1].Metrics["boundShare"].Mean, 1 - (1 / Math.E), 1 + 1e-9);
            }
        }
    }

    [Fact]
    public void One_folder_holds_all_five_papers() => Assert.Equal(
        5,
        new ExperimentReader(new(), Assert.Fail).Read(Tool.Example("papers")).DistinctBy(one => one.Scenario.Path).Count());

    // Offspeeding's sparsest density is beyond its own top speed, so that sweep runs at its second value.
    private static Experiment Shrunk(Experiment experiment)
    {
        var (sweep, place) = (experiment.Scenario.Sweep, experiment.Name.EndsWith("density", StringComparison.Ordinal) ? 1 : 0);
        sweep = sweep is null ? null : sweep with { Values = [sweep.Values[place]] };
        return experiment with { Scenario = experiment.Scenario with { Sweep = sweep } };
    }
}
