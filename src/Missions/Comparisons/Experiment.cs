namespace Fleet.Missions.Comparisons;

/// <summary>Policies × values × seeds of one scenario, checked and ready to run.</summary>
internal sealed record Experiment
{
    public required string Name { get; init; }

    public required ScenarioVariants Variants { get; init; }

    public required MissionKind Kind { get; init; }

    /// <summary>The policies to run. The first is the reference for ratios.</summary>
    public required string[] Policies { get; init; }

    public required long FirstSeed { get; init; }

    /// <summary>How many seeds to run, counting up from <see cref="FirstSeed"/>.</summary>
    public required int Seeds { get; init; }

    /// <summary>Whether each run also gets an upper bound.</summary>
    public required bool Bound { get; init; }

    /// <summary>The largest <see cref="Planning.Missions.Mission.Load"/> of any run, which measures its memory.</summary>
    public required long Load { get; init; }

    public long RunCount => (long)Variants.Values.Length * Seeds * Policies.Length;
}
