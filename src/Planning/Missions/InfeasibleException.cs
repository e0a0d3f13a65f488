namespace Fleet.Planning.Missions;

/// <summary>No plan meets the mission's limits. The message names what breaks which limit, and by how much.</summary>
[GenerateSerializer, Alias("infeasible")]
internal sealed class InfeasibleException(string message) : Exception(message);
