using Fleet.Formats.Results;

namespace Fleet.Missions.Comparisons;

/// <summary>What one policy did on a scenario at one value and one seed.</summary>
/// <param name="Value">The value of the sweep, or null without one.</param>
/// <param name="Figures">One for each metric of the kind, in order. Null where the run has no finite figure.</param>
internal sealed record RunOutcome(string? Value, long Seed, string Policy, RunStatus Status, double?[] Figures)
{
    /// <summary>The digest of the result. Empty for an infeasible run.</summary>
    public string Digest { get; init; } = "";

    /// <summary>Why the run is infeasible, or null if it is not.</summary>
    public string? Reason { get; init; }

    /// <summary>The outcome of a run that gave a result.</summary>
    public static RunOutcome Of(string? value, long seed, ResultDocument result, IReadOnlyList<Metric> metrics)
    {
        double?[] figures = [.. metrics.Select(metric => FiniteOrNull(metric.Of(result)))];
        var hasShortfall = metrics.Where((metric, index) => metric.IsShortfall && figures[index] > 0).Any();
        var status = hasShortfall ? RunStatus.Incomplete : RunStatus.Complete;
        return new RunOutcome(value, seed, result.Policy, status, figures) { Digest = result.Digest };
    }

    private static double? FiniteOrNull(double? figure) => figure is { } number && double.IsFinite(number) ? number : null;
}

/// <summary>How a run ended, which decides the means that it counts toward.</summary>
internal enum RunStatus
{
    /// <summary>It did all that the mission requires.</summary>
    Complete,

    /// <summary>It was flown, but left required work undone. Its other figures would flatter it, so they do not count.</summary>
    Incomplete,

    /// <summary>The policy found no plan that meets the mission's limits.</summary>
    Infeasible,
}
