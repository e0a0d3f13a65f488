namespace Fleet.Planning.Corridor.Policies;

/// <summary>A way to fly a corridor. <c>Plan</c> is given only remainders that some flight can serve.</summary>
internal sealed record CorridorPolicy(string Name, Func<Remainder, CancellationToken, Schedule> Plan)
{
    /// <summary>Every policy, with the default first.</summary>
    public static IReadOnlyList<CorridorPolicy> All { get; } =
    [
        new("optimal", Optimal.Plan),
        new("online", Optimal.Plan) { IsOnline = true },
        new("eds", Eds.Plan) { IsOnline = true, HearingRangeM = Eds.HearingRangeM },
        new(StopAndGo.Name, StopAndGo.Plan),
        new("constant-speed", ConstantSpeed.Plan),
        new("lds", Lds.Plan),
        new("alg", Alg.Plan),
        new("msmo", Msmo.Plan),
        new("bi-aco", BiAco.Plan),
        new("no-speed-altitude", NoSpeedAltitude.Plan),
    ];

    public static CorridorPolicy Default => All[0];

    /// <summary>Whether it plans only for the nodes that it has heard, and again whenever it hears another.</summary>
    public bool IsOnline { get; init; }

    /// <summary>How far ahead of a node the policy hears it. The default is the mission's control range.</summary>
    public Func<CorridorMission, double> HearingRangeM { get; init; } = mission => mission.HearingRangeM;

    /// <exception cref="ArgumentException">No policy has that name.</exception>
    public static CorridorPolicy Named(string name) => All.FirstOrDefault(policy => policy.Name == name)
        ?? throw new ArgumentException(
            $"No corridor policy is named '{name}'. Use {string.Join(", ", All.Select(policy => policy.Name))}.");
}
