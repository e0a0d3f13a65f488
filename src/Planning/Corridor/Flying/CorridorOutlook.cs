namespace Fleet.Planning.Corridor.Flying;

/// <summary>What the mission must know after the pilot has planned.</summary>
/// <param name="Slots">How many slots the whole flight takes under the current plan.</param>
/// <param name="Shortfalls">The nodes that must take back part of what they sent, because the UAV did not receive it.</param>
/// <param name="Released">The indices of nodes from which the plan takes no further upload.</param>
[GenerateSerializer, Immutable, Alias("corridor-outlook")]
internal sealed record CorridorOutlook(
    [property: Id(0)] int Slots,
    [property: Id(1)] LostUpload[] Shortfalls,
    [property: Id(2)] int[] Released)
{
    /// <summary>How many nodes the flight has given up so far.</summary>
    [Id(3)]
    public int MissedNodes { get; init; }
}
