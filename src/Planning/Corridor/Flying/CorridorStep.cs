namespace Fleet.Planning.Corridor.Flying;

/// <summary>What the UAV did in a slot, or in the part of it up to where the next node is heard.</summary>
/// <param name="Contacts">The uploads in that time, in order.</param>
/// <param name="HasReachedNode">Whether the step ended where the next node is heard, so that the slot is not over.</param>
/// <param name="Frame">The UAV at the end of the slot. Null unless the slot is over.</param>
[GenerateSerializer, Immutable, Alias("corridor-step")]
internal sealed record CorridorStep(
    [property: Id(0)] NodeContact[] Contacts,
    [property: Id(1)] bool HasReachedNode,
    [property: Id(2)] CorridorFrame? Frame);
