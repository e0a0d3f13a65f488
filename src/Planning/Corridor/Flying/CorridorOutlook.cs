namespace Fleet.Planning.Corridor.Flying;

/// <summary>What the mission must know after the pilot has planned.</summary>
/// <param name="SlotCount">How many slots the whole flight takes under the current plan.</param>
/// <param name="LostUploads">The nodes that must take back part of what they sent, because the UAV did not receive it.</param>
/// <param name="ReleasedNodes">The indices of nodes from which the plan takes no further upload.</param>
[GenerateSerializer, Immutable, Alias("corridor-outlook")]
internal sealed record CorridorOutlook(
    [property: Id(0)] int SlotCount,
    [property: Id(1)] LostUpload[] LostUploads,
    [property: Id(2)] int[] ReleasedNodes)
{
    /// <summary>How many nodes the flight has given up so far.</summary>
    [Id(3)]
    public int MissedCount { get; init; }
}
