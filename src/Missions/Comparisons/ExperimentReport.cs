using System.Text.Json.Serialization;
using Fleet.Formats.Results;

namespace Fleet.Missions.Comparisons;

/// <summary>The means of an experiment's runs. The public properties are its fields in result.json.</summary>
internal sealed record ExperimentReport
{
    public required string Name { get; init; }

    public required string Kind { get; init; }

    /// <summary>The path of the field that varies.</summary>
    public string? Vary { get; init; }

    public required long FirstSeed { get; init; }

    public required int Seeds { get; init; }

    public required string[] Policies { get; init; }

    /// <summary>The kind's metrics that at least one run has, in the kind's order, which puts the objective first.</summary>
    public required Metric[] Metrics { get; init; }

    /// <summary>Cautions about the figures: see <see cref="ExperimentNotes"/>.</summary>
    public required string[] Notes { get; init; }

    /// <summary>Ordered by value, then by policy.</summary>
    public required Row[] Rows { get; init; }

    /// <summary>Ordered by value, then by seed, then by policy.</summary>
    [JsonIgnore]
    public RunOutcome[] Runs { get; private init; } = [];

    /// <param name="runs">Ordered by value, then by seed, then by policy.</param>
    public static ExperimentReport Of(Experiment experiment, RunOutcome[] runs)
    {
        var metrics = experiment.Kind.Metrics;
        var runsByRow = runs.ToLookup(run => (run.Value, run.Policy));
        var rows = new List<Row>();
        foreach (var rowRuns in runsByRow)
        {
            var referenceRuns = runsByRow[(rowRuns.Key.Value, experiment.Policies[0])];
            rows.Add(Row.Of([.. rowRuns], [.. referenceRuns], metrics));
        }

        return new ExperimentReport
        {
            Name = experiment.Name,
            Kind = experiment.Kind.Name,
            Vary = experiment.Variants.Sweep?.Path,
            FirstSeed = experiment.FirstSeed,
            Seeds = experiment.Seeds,
            Policies = experiment.Policies,
            Metrics = [.. metrics.Where((_, index) => runs.Any(run => run.Figures[index] is not null))],
            Notes = ExperimentNotes.Of(experiment, runs),
            Rows = [.. rows],
            Runs = runs,
        };
    }

    /// <summary>One policy at one value: how many of its runs have each status, and an estimate of each metric.</summary>
    /// <param name="X">The value's place on an axis, if it has one.</param>
    internal sealed record Row(
        string? Value, double? X, string Policy, int Complete, int Incomplete, int Infeasible,
        OrderedDictionary<string, Estimate> Metrics)
    {
        /// <param name="runs">The policy's runs at the value, by seed.</param>
        /// <param name="reference">The first policy's runs at the same value, by seed.</param>
        public static Row Of(RunOutcome[] runs, RunOutcome[] reference, IReadOnlyList<Metric> metrics)
        {
            var estimates = new OrderedDictionary<string, Estimate>();
            foreach (var (index, metric) in metrics.Index())
            {
                var estimate = Estimate.Of(CountedFigures(runs, metric, index), CountedFigures(reference, metric, index));
                if (estimate is not null)
                {
                    estimates[metric.Name] = estimate;
                }
            }

            var value = runs[0].Value;
            return new Row(
                value,
                X: value is null ? null : Sweep.PlaceOf(value),
                runs[0].Policy,
                Complete: runs.Count(run => run.Status == RunStatus.Complete),
                Incomplete: runs.Count(run => run.Status == RunStatus.Incomplete),
                Infeasible: runs.Count(run => run.Status == RunStatus.Infeasible),
                estimates);
        }

        /// <summary>Each run's figure, or null if it does not count. An incomplete run counts only toward a shortfall.</summary>
        private static double?[] CountedFigures(RunOutcome[] runs, Metric metric, int metricIndex) =>
            [.. runs.Select(run => run.Status == RunStatus.Complete || metric.IsShortfall ? run.Figures[metricIndex] : null)];
    }
}
