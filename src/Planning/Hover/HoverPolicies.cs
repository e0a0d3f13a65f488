using Fleet.Planning.Hover.Policies;

namespace Fleet.Planning.Hover;

/// <summary>Decides who is served from where, in what order and at what clock. Every deadline must hold.</summary>
internal delegate HoverSchedule HoverPolicy(HoverProblem problem);

/// <summary>The hover policies by name, the default first.</summary>
internal static class HoverPolicies
{
    public const string Default = "auto";

    private static readonly (string Name, HoverPolicy Schedule)[] All =
    [
        (Default, Auto.Schedule),
        ("multi-workflow", MultiWorkflow.Schedule),
        ("single-workflow", SingleWorkflow.Schedule),
        ("unscheduled", Baselines.Unscheduled),
        ("fixed-cpu", Baselines.FixedCpu),
        ("fixed-charge", Baselines.FixedCharge),
        ("random-point", Baselines.RandomPoint),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(policy => policy.Name)];

    /// <summary>Every policy except the default, which has to match or beat them.</summary>
    public static IEnumerable<HoverPolicy> Alternatives => All.Skip(1).Select(policy => policy.Schedule);

    /// <exception cref="ArgumentException">No policy has that name.</exception>
    public static HoverPolicy Named(string name) =>
        Array.Find(All, policy => policy.Name == name).Schedule
        ?? throw new ArgumentException($"There is no hover policy '{name}'. Choose from {string.Join(", ", Names)}.");
}
