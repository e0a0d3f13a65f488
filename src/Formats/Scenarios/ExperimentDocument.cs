using Fleet.Formats.Binding;

namespace Fleet.Formats.Scenarios;

/// <summary>A comparison that a scenario carries. Its fields are the flags of <c>fleet compare</c>.</summary>
internal sealed class ExperimentDocument : Document
{
    public const int DefaultSeeds = 10;
    public const int MaxSeeds = 10_000;

    public string? Name { get; set; }

    /// <summary>The policies to compare. The others are measured against the first. The default is all of the kind's.</summary>
    public string[]? Policies { get; set; }

    /// <summary>A field and its values, as in <c>slots=50,100</c>.</summary>
    public string? Vary { get; set; }

    /// <summary>How many seeds to run, counting up from the scenario's.</summary>
    [Between(1, MaxSeeds)]
    public int? Seeds { get; set; }

    /// <summary>Overrides, each <c>path=value</c>.</summary>
    public string[] Set { get; set; } = [];

    /// <summary>Whether to prove an upper bound for each run of an offload mission.</summary>
    public bool Bound { get; set; }
}
