using System.Collections.Concurrent;
using Fleet.Formats.Scenarios;
using Fleet.Missions.Comparisons;

namespace Fleet.Cli.Tests.Compare;

/// <summary>
/// Checks the papers' experiments against docs/offload.md, docs/corridor.md and docs/hover.md. A documented figure is rerun with
/// its own seeds, and must round to what the page says. The tests take a few cheap figures from each paper.
/// </summary>
public class PaperTests
{
    // Reading a paper checks every value of every sweep, so each is read once.
    private static readonly ConcurrentDictionary<string, Experiment[]> ExperimentsByPaper = new();

    // The limit is the highest ratio to the optimum that any policy has in these runs of one seed, rounded up.
    [Theory]
    [InlineData("looking-before-crossing", 6.46)]
    [InlineData("offspeeding", 1.45)]
    [InlineData("assume", 1.21)]
    [InlineData("wireless-powered-mec", 1.15)]
    public async Task Every_experiment_runs_at_one_value_and_seed_and_no_policy_beats_the_optimum(string paper, double maxRatio)
    {
        var experiments = await RunEachOnceAsync(paper);

        foreach (var experiment in experiments.Where(experiment => experiment.Policies[0] is "optimal" or "auto"))
        {
            var aim = experiment.Metrics[0].Name;
            var ratios = experiment.Rows.Select(row => row.Metrics.GetValueOrDefault(aim)?.Ratio).OfType<double>();
            Assert.All(ratios, ratio => Assert.InRange(ratio, 1 - 1e-6, maxRatio));
        }
    }

    [Fact]
    public async Task Every_offload_experiment_runs_at_one_value_and_seed_and_mutaa_reaches_94_percent_of_its_bound()
    {
        var experiments = await RunEachOnceAsync("mutaa");

        foreach (var experiment in experiments.Where(experiment => experiment.Policies is ["round-robin", "mutaa"]))
        {
            Assert.InRange(experiment.Rows[1].Metrics["boundShare"].Mean, 0.94, 1 + 1e-9);
        }
    }

    [Fact]
    public void One_folder_holds_all_five_papers()
    {
        var experiments = new ExperimentReader(new(), Assert.Fail).Read(Tool.Example("papers"));

        Assert.Equal(5, experiments.DistinctBy(experiment => experiment.Variants.Path).Count());
    }

    [Fact]
    public async Task Mutaa_comes_as_near_its_bound_as_documented()
    {
        var report = await RunAsync("mutaa", "Table 2", ["200"]);

        AssertRoundsTo(99.1m, 100 * Mean(report, "200", "mutaa", "boundShare"));
        AssertRoundsTo(297m, Mean(report, "200", "mutaa", "processedMB"));
    }

    [Fact]
    public async Task Looking_before_crossing_stays_as_near_the_optimum_online_as_documented()
    {
        // The widest range is where online does worst.
        const string Range = "[22.5,67.5]";

        var report = await RunAsync("looking-before-crossing", "Fig. 7b", [Range]);

        AssertRoundsTo(771m, Mean(report, Range, "optimal", "energyJ") / 1000);
        AssertRoundsTo(1.0002m, Ratio(report, Range, "online", "energyJ"));
    }

    [Fact]
    public async Task Offspeedings_baselines_cost_and_miss_what_is_documented()
    {
        var devices = await RunAsync("offspeeding", "Fig. 9", ["50"]);
        var density = await RunAsync("offspeeding", "Fig. 10", ["50", "100"]);
        var slack = await RunAsync("offspeeding", "Check, slack", ["1"]);

        AssertRoundsTo(0.18m, Mean(devices, "50", "eds", "missedNodes") / 50);
        Assert.Equal(devices.Seeds, Row(devices, "50", "eds").Incomplete);

        Assert.Equal(density.Seeds, Row(density, "50", "optimal").Infeasible);
        AssertRoundsTo(10m, Mean(density, "100", "optimal", "energyJ") / 1000);
        AssertRoundsTo(1.43m, Ratio(density, "100", "lds", "energyJ"));

        Assert.Equal(slack.Seeds, Row(slack, "1", "eds").Complete);
        AssertRoundsTo(1.009m, Ratio(slack, "1", "eds", "energyJ"));
    }

    [Fact]
    public async Task Assume_saves_as_little_as_documented_where_it_saves_most()
    {
        // Of all of Fig. 11's sweeps, this value gives the highest ratios. The two random searches are too slow to rerun here.
        var experiment = AtValues(Find("assume", "Fig. 11e"), ["6"]);

        var report = await RunAsync(experiment with { Policies = ["optimal", "online", "no-speed-altitude"] });

        AssertRoundsTo(1.0000m, Ratio(report, "6", "online", "energyJ"));
        AssertRoundsTo(1.032m, Ratio(report, "6", "no-speed-altitude", "energyJ"));
    }

    [Fact]
    public async Task The_hover_policies_give_the_documented_table()
    {
        (string Policy, decimal ObjectiveJ, decimal HoverS, decimal CpuJ)[] table =
        [
            ("auto", 51_798m, 521m, 22m),
            ("multi-workflow", 52_942m, 2_489m, 1.1m),
            ("single-workflow", 52_002m, 774m, 77m),
            ("unscheduled", 52_951m, 2_504m, 1.1m),
            ("fixed-cpu", 51_979m, 526m, 200m),
            ("fixed-charge", 72_001m, 2_318m, 1.3m),
        ];

        var report = await RunAsync("wireless-powered-mec", "Figs. 4 and 7", ["50"]);

        Assert.All(table, row =>
        {
            AssertRoundsTo(row.ObjectiveJ, Mean(report, "50", row.Policy, "objectiveJ"));
            AssertRoundsTo(row.HoverS, Mean(report, "50", row.Policy, "hoverS"));
            AssertRoundsTo(row.CpuJ, Mean(report, "50", row.Policy, "cpuJ"));
        });
    }

    // Runs each of a paper's experiments at one value and one seed, and checks that its first policy completes.
    private static async Task<ExperimentReport[]> RunEachOnceAsync(string paper)
    {
        // ASSUME's random searches are slow at the paper's size, whichever field varies.
        var flags = new ExperimentDocument { Seeds = 1, Set = paper == "assume" ? ["nodes.generate.count=6"] : [] };

        var reports = await RunAllAsync([.. Read(paper, flags).Select(AtOneValue)]);

        Assert.True(reports.Length > 3);
        foreach (var report in reports)
        {
            Assert.True(report.Rows[0].Complete == 1, $"{report.Name}: {string.Join(' ', report.Notes)}");
        }

        return reports;
    }

    // Runs an experiment with its own seeds and policies, at some of its values.
    private static Task<ExperimentReport> RunAsync(string paper, string name, string[] values) =>
        RunAsync(AtValues(Find(paper, name), values));

    private static async Task<ExperimentReport> RunAsync(Experiment experiment) => Assert.Single(await RunAllAsync([experiment]));

    private static async Task<ExperimentReport[]> RunAllAsync(Experiment[] experiments)
    {
        var runner = new ExperimentRunner(experiments, _ => { });
        var report = await runner.RunAsync((_, _) => { }, CancellationToken.None);
        return report.Experiments;
    }

    private static Experiment[] Read(string paper, ExperimentDocument flags) =>
        new ExperimentReader(flags, Assert.Fail).Read(Tool.Example($"papers/{paper}.json"));

    // The paper's experiment whose name holds the given text.
    private static Experiment Find(string paper, string name)
    {
        var experiments = ExperimentsByPaper.GetOrAdd(paper, _ => Read(paper, new ExperimentDocument()));
        return experiments.Single(experiment => experiment.Name.Contains(name, StringComparison.Ordinal));
    }

    private static Experiment AtOneValue(Experiment experiment)
    {
        if (experiment.Variants.Sweep is not { } sweep)
        {
            return experiment;
        }

        // Offspeeding's sparsest density is beyond its own top speed, so that sweep runs at its second value.
        var index = experiment.Name.EndsWith("density", StringComparison.Ordinal) ? 1 : 0;
        return AtValues(experiment, [sweep.Values[index]]);
    }

    private static Experiment AtValues(Experiment experiment, string[] values)
    {
        var sweep = experiment.Variants.Sweep;
        Assert.All(values, value => Assert.Contains(value, sweep.Values));
        return experiment with { Variants = experiment.Variants with { Sweep = sweep with { Values = values } } };
    }

    private static ExperimentReport.Row Row(ExperimentReport report, string value, string policy) =>
        report.Rows.Single(row => row.Value == value && row.Policy == policy);

    private static double Mean(ExperimentReport report, string value, string policy, string metric) =>
        Row(report, value, policy).Metrics[metric].Mean;

    // The policy's mean over that of the experiment's first policy.
    private static double Ratio(ExperimentReport report, string value, string policy, string metric) =>
        Row(report, value, policy).Metrics[metric].Ratio.Value;

    // A decimal keeps its trailing zeros, so the literal states the precision: 1.10m accepts 1.095 to 1.105.
    private static void AssertRoundsTo(decimal documented, double actual) =>
        Assert.Equal(documented, Math.Round((decimal)actual, documented.Scale));
}
