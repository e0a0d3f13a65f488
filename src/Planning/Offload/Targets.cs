namespace Fleet.Planning.Offload;

/// <summary>Where a UAV's targets were found, from the nearest kind to the farthest.</summary>
internal enum TargetKind
{
    InRange,
    KnownToBaseStation,
    Anywhere,
}

/// <summary>Clients for a UAV to fly to, best first. All are of the nearest kind that has any.</summary>
[GenerateSerializer, Immutable, Alias("targets")]
internal readonly record struct Targets([property: Id(0)] TargetKind Kind, [property: Id(1)] OffloadRequest[] Clients)
{
    /// <summary>
    /// How many targets a UAV gets at most. That is enough for a look-ahead window to move on to others as it uses up the
    /// first, and it fills one vector of floats.
    /// </summary>
    public const int Depth = 8;

    public static Targets None { get; } = new(TargetKind.Anywhere, []);

    /// <summary>The best of one UAV's targets in all blocks, among those of the nearest kind.</summary>
    public static OffloadRequest[] Rank(Targets[] blocks)
    {
        var nearestKind = blocks.Length == 0 ? default : blocks.Min(block => block.Kind);
        OffloadRequest[][] nearest = [.. blocks.Where(block => block.Kind == nearestKind).Select(block => block.Clients)];
        return OffloadRequest.Rank(nearest, Depth);
    }
}
