using System.Text.Json.Serialization;
using Fleet.Formats.Input;
using Fleet.Formats.Results;

namespace Fleet.Missions.Comparisons;

/// <summary>An experiment's runs as means. The public properties are its fields in result.json.</summary>
internal sealed record ExperimentReport
{
    public required string Name { get; init; }

    public required string Kind { get; init; }

    /// <summary>The path of the field that varies.</summary>
    public string? Vary { get; init; }

    public required long FirstSeed { get; init; }

    public required int Seeds { get; init; }

    public required string[] Policies { get; init; }

    /// <summary>Those that some run has, the kind's aim first.</summary>
    public required Metric[] Metrics { get; init; }

    /// <summary>What a reader must know to read the figures rightly.</summary>
    public required string[] Notes { get; init; }

    /// <summary>By value, then by policy.</summary>
    public required Row[] Rows { get; init; }

    [JsonIgnore]
    public RunOutcome[] Runs { get; private init; } = [];

    /// <param name="runs">By value, then by seed, then by policy.</param>
    public static ExperimentReport Of(Experiment experiment, RunOutcome[] runs)
    {
        var metrics = experiment.Format.Metrics;
        var cells = runs.ToLookup(run => (run.Value, run.Policy));
        Row[] rows = [.. cells.Select(cell => Row.Of([.. cell], [.. cells[(cell.Key.Value, experiment.Policies[0])]], metrics))];
        return new ExperimentReport
        {
            Name = experiment.Name,
            Kind = experiment.Format.Kind,
            Vary = experiment.Scenario.Sweep?.Path,
            FirstSeed = experiment.FirstSeed,
            Seeds = experiment.Seeds,
            Policies = experiment.Policies,
            Metrics = [.. metrics.Where((_, metric) => runs.Any(run => run.Figures[metric] is not null))],
            Notes = [.. IdleNotes(experiment, runs), .. LeftOutNotes(runs), .. LackNotes(metrics, runs)],
            Rows = rows,
            Runs = runs,
        };
    }

    private static IEnumerable<string> IdleNotes(Experiment experiment, RunOutcome[] runs)
    {
        string[] steady = [.. runs.GroupBy(run => run.Policy)
            .Where(own => own.GroupBy(run => run.Value).All(AreAlike) && own.Any(run => run.Status != RunStatus.Infeasible))
            .Select(own => own.Key)];
        if (experiment.Seeds > 1 && steady.Length > 0)
        {
            yield return runs.GroupBy(run => (run.Policy, run.Value)).All(AreAlike)
                ? "Seeds change nothing in this scenario, so the intervals are 0 and one seed is enough."
                : $"Seeds change nothing for {string.Join(", ", steady)}, whose intervals are therefore 0.";
        }

        if (experiment.Scenario is { Sweep: { Values.Length: > 1 } sweep }
            && runs.GroupBy(run => (run.Policy, run.Seed)).All(AreAlike))
        {
            yield return $"Varying {sweep.Path} changes nothing.";
        }
    }

    private static bool AreAlike(IEnumerable<RunOutcome> runs) => runs.All(run => run.Digest == runs.First().Digest
        && run.Reason == runs.First().Reason && run.Figures.SequenceEqual(runs.First().Figures));

    // Policies that fail alike share a note.
    private static IEnumerable<string> LeftOutNotes(RunOutcome[] runs) =>
        from run in runs
        where run.Status != RunStatus.Complete
        group run by (run.Policy, run.Status) into failed
        let ofAll = $"{failed.Count():N0} of {Wording.Count(runs.Count(run => run.Policy == failed.Key.Policy), "run")}"
        let first = failed.First()
        group failed.Key.Policy by first.Reason is not { } reason
            ? $"work left undone in {ofAll}, which count toward no mean but that of what was missed."
            : $"no feasible plan in {ofAll}, which count toward no mean. With "
                + $"{(first.Value is null ? "" : $"{first.Value} and ")}seed {first.Seed}: {reason.Split(". ")[0].TrimEnd('.')}."
        into alike
        select $"{string.Join(", ", alike)}: {alike.Key}";

    private static IEnumerable<string> LackNotes(IReadOnlyList<Metric> metrics, RunOutcome[] runs)
    {
        var complete = Array.FindAll(runs, run => run.Status == RunStatus.Complete);
        return metrics.Index()
            .GroupBy(metric => complete.Count(run => run.Figures[metric.Index] is null), metric => metric.Item.Name)
            .Where(lacked => lacked.Key > 0 && lacked.Key < complete.Length)
            .Select(lacked => $"{lacked.Key:N0} of {complete.Length:N0} complete runs have no {Wording.OneOf(lacked)}, "
                + "and are left out of those means.");
    }

    /// <summary>One policy at one value.</summary>
    /// <param name="X">The value's place on an axis, if it has one.</param>
    internal sealed record Row(
        string? Value, double? X, string Policy, int Complete, int Incomplete, int Infeasible,
        OrderedDictionary<string, Estimate> Metrics)
    {
        public static Row Of(RunOutcome[] runs, RunOutcome[] reference, IReadOnlyList<Metric> metrics)
        {
            var estimates = new OrderedDictionary<string, Estimate>();
            foreach (var (index, metric) in metrics.Index())
            {
                if (Estimate.Of(Array.ConvertAll(runs, Counted), Array.ConvertAll(reference, Counted)) is { } estimate)
                {
                    estimates[metric.Name] = estimate;
                }

                double? Counted(RunOutcome run) => run.Status == RunStatus.Complete || metric.IsShortfall ? run.Figures[index] : null;
            }

            var value = runs[0].Value;
            return new Row(
                value, value is null ? null : Sweep.PlaceOf(value), runs[0].Policy,
                Count(RunStatus.Complete), Count(RunStatus.Incomplete), Count(RunStatus.Infeasible), estimates);

            int Count(RunStatus status) => runs.Count(run => run.Status == status);
        }
    }
}
