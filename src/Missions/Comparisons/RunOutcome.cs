using Fleet.Formats.Results;

namespace Fleet.Missions.Comparisons;

/// <summary>What one policy did on one instance.</summary>
/// <param name="Figures">One for each metric of the kind.</param>
internal sealed record RunOutcome(string? Value, long Seed, string Policy, RunStatus Status, double?[] Figures)
{
    public string Digest { get; init; } = "";

    /// <summary>Why it is infeasible.</summary>
    public string? Reason { get; init; }

    public static RunOutcome Of(string? value, long seed, ResultDocument result, IReadOnlyList<Metric> metrics)
    {
        double?[] figures =
            [.. metrics.Select(metric => metric.Of(result) is { } figure && double.IsFinite(figure) ? figure : (double?)null)];
        var fallsShort = metrics.Zip(figures).Any(pair => pair is ({ IsShortfall: true }, > 0));
        return new(value, seed, result.Policy, fallsShort ? RunStatus.Incomplete : RunStatus.Complete, figures)
        {
            Digest = result.Digest,
        };
    }
}

internal enum RunStatus
{
    Complete,

    /// <summary>It was flown, but left work undone that the mission requires. What it saved by that is no saving.</summary>
    Incomplete,
    Infeasible,
}
