using System.Text.Json.Nodes;
using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Scenarios;

/// <summary>The fields that every kind of scenario has.</summary>
internal abstract class ScenarioDocument : Document
{
    internal const int CurrentVersion = 1;

    public long Version { get; set; } = CurrentVersion;

    public required string Kind { get; set; }

    public string Name { get; set; } = "";

    public long Seed { get; set; }

    public string? Policy { get; set; }

    [Between(0.001, 3600)]
    public double SlotS { get; set; } = 0.1;

    public MissionClock Clock { get; set; }

    public WindDocument? Wind { get; set; }

    /// <summary>The comparisons that <c>fleet compare</c> runs. Other commands pass over them.</summary>
    public ExperimentDocument[]? Experiments { get; set; }

    /// <summary>The kind's policies, the default first.</summary>
    internal abstract IReadOnlyList<string> Policies { get; }

    /// <summary>Returns the policy that the scenario names, or the default if it names none. Throws for an unknown one.</summary>
    internal string ChosenPolicy()
    {
        if (Policy is null)
        {
            return Policies[0];
        }

        if (!Policies.Contains(Policy))
        {
            throw At.Field("policy").Error(Wording.Unknown("policy", Policy, Policies));
        }

        return Policy;
    }

    internal override IEnumerable<JsonNode>? AllowedValuesOf(string property) => property switch
    {
        nameof(Version) => [CurrentVersion],
        nameof(Policy) => Policies.Select(policy => (JsonNode)policy),
        _ => null,
    };
}
