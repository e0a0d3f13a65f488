namespace Fleet.Planning.Missions;

/// <summary>A mission names a policy that was not plugged into this process. The mission waits for one that has it.</summary>
[GenerateSerializer, Alias("unknown-policy")]
internal sealed class UnknownPolicyException(string message) : Exception(message);
