using Fleet.Formats.Binding;
using Fleet.Formats.Input;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Scenarios;

/// <summary>The fields that every kind of scenario has.</summary>
internal abstract class ScenarioDocument : Document
{
    public long Version { get; set; } = ScenarioReader.Version;

    public required string Kind { get; set; }

    public string Name { get; set; } = "";

    public long Seed { get; set; }

    public string? Policy { get; set; }

    [Between(0.001, 3600)]
    public double SlotS { get; set; } = 0.1;

    public MissionClock Clock { get; set; }

    /// <param name="policies">The kind's policies, the default first.</param>
    internal string PolicyAmong(IReadOnlyList<string> policies) =>
        Policy is null ? policies[0]
        : policies.Contains(Policy) ? Policy
        : throw At.Field("policy").Error(Wording.Unknown("policy", Policy, policies));
}
