using Fleet.Formats.Input;
using Fleet.Formats.Results;

namespace Fleet.Missions.Comparisons;

/// <summary>The cautions under an experiment's table: what changed nothing, and which runs its means leave out.</summary>
internal static class ExperimentNotes
{
    public static string[] Of(Experiment experiment, RunOutcome[] runs) =>
    [
        .. SeedsWithoutEffect(experiment, runs),
        .. SweepWithoutEffect(experiment, runs),
        .. FailedRuns(runs),
        .. MissingMetrics(experiment.Kind.Metrics, runs),
    ];

    private static IEnumerable<string> SeedsWithoutEffect(Experiment experiment, RunOutcome[] runs)
    {
        string[] unaffectedPolicies =
            [.. runs.GroupBy(run => run.Policy).Where(IsUnaffectedBySeed).Select(policyRuns => policyRuns.Key)];
        if (experiment.Seeds > 1 && unaffectedPolicies.Length > 0)
        {
            var affectsNoPolicy = runs.GroupBy(run => (run.Policy, run.Value)).All(AreAlike);
            yield return affectsNoPolicy
                ? "Seeds change nothing in this scenario, so the intervals are 0 and one seed is enough."
                : $"Seeds change nothing for {string.Join(", ", unaffectedPolicies)}, whose intervals are therefore 0.";
        }
    }

    /// <summary>Whether a policy has a feasible run, and at each value has the same outcome with every seed.</summary>
    private static bool IsUnaffectedBySeed(IEnumerable<RunOutcome> policyRuns) =>
        policyRuns.GroupBy(run => run.Value).All(AreAlike) && policyRuns.Any(run => run.Status != RunStatus.Infeasible);

    private static IEnumerable<string> SweepWithoutEffect(Experiment experiment, RunOutcome[] runs)
    {
        if (experiment.Variants.Sweep is { Values.Length: > 1 } sweep
            && runs.GroupBy(run => (run.Policy, run.Seed)).All(AreAlike))
        {
            yield return $"Varying {sweep.Path} changes nothing.";
        }
    }

    private static bool AreAlike(IEnumerable<RunOutcome> runs)
    {
        var first = runs.First();
        return runs.All(
            run => run.Digest == first.Digest && run.Reason == first.Reason && run.Figures.SequenceEqual(first.Figures));
    }

    /// <summary>Notes on incomplete and infeasible runs. Policies that fail alike share a note.</summary>
    private static IEnumerable<string> FailedRuns(RunOutcome[] runs)
    {
        var failures = runs.Where(run => run.Status != RunStatus.Complete).GroupBy(run => (run.Policy, run.Status));
        var policiesByNote = failures.GroupBy(failed => DescribeFailure([.. failed], runs), failed => failed.Key.Policy);
        return policiesByNote.Select(policies => $"{string.Join(", ", policies)}: {policies.Key}");
    }

    /// <param name="failed">The runs of one policy that have one status.</param>
    private static string DescribeFailure(RunOutcome[] failed, RunOutcome[] allRuns)
    {
        var first = failed[0];
        var policyRunCount = allRuns.Count(run => run.Policy == first.Policy);
        var howMany = $"{failed.Length:N0} of {Wording.Count(policyRunCount, "run")}";
        if (first.Reason is null)
        {
            return $"work left undone in {howMany}, which count toward no mean but that of what was missed.";
        }

        var instance = first.Value is null ? $"seed {first.Seed}" : $"{first.Value} and seed {first.Seed}";
        var firstSentence = first.Reason.Split(". ")[0].TrimEnd('.');
        return $"no feasible plan in {howMany}, which count toward no mean. With {instance}: {firstSentence}.";
    }

    /// <summary>Notes on metrics that some complete runs have and others lack. Those that as many lack share a note.</summary>
    private static IEnumerable<string> MissingMetrics(IReadOnlyList<Metric> metrics, RunOutcome[] runs)
    {
        var complete = Array.FindAll(runs, run => run.Status == RunStatus.Complete);
        var namesByMissingCount = metrics.Index()
            .GroupBy(metric => complete.Count(run => run.Figures[metric.Index] is null), metric => metric.Item.Name);
        foreach (var names in namesByMissingCount)
        {
            var missingCount = names.Key;
            if (missingCount > 0 && missingCount < complete.Length)
            {
                yield return $"{missingCount:N0} of {complete.Length:N0} complete runs have no {Wording.OneOf(names)}, "
                    + "and are left out of those means.";
            }
        }
    }
}
