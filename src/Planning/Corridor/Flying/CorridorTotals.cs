namespace Fleet.Planning.Corridor.Flying;

/// <summary>The running totals that a corridor mission keeps apart from its UAV and its nodes.</summary>
/// <param name="HeardCount">How many nodes have announced themselves.</param>
/// <param name="ReceivedS">The total upload time by the nodes' own count.</param>
[GenerateSerializer, Immutable, Alias("corridor-tally")]
internal sealed record CorridorTotals([property: Id(0)] int HeardCount, [property: Id(1)] double ReceivedS)
{
    /// <summary>The energy that has left the UAV's battery so far.</summary>
    [Id(2)]
    public double DrainedJ { get; init; }
}
