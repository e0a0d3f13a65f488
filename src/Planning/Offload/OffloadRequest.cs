using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload;

/// <summary>A client's position update and its call for service, as one server hears it.</summary>
/// <param name="LinkBytes">What the link to that server would carry in a whole slot.</param>
/// <param name="Score">Higher is served first. Equal scores go to the lower client number.</param>
[GenerateSerializer, Immutable, Alias("offload-request")]
internal readonly record struct OffloadRequest(
    [property: Id(0)] int Client,
    [property: Id(1)] Point Place,
    [property: Id(2)] double LinkBytes,
    [property: Id(3)] double ResidualBytes,
    [property: Id(4)] double Score)
{
    // The members below are filled in only for the requests that a block sends. Single precision keeps the many requests of a
    // large mission small.

    /// <summary>With <see cref="VyMps"/>, its last known velocity. Both are 0 if the policy does not read velocities.</summary>
    [Id(5)]
    public float VxMps { get; init; }

    [Id(6)]
    public float VyMps { get; init; }

    /// <summary>What the client's own processor does in a whole slot.</summary>
    [Id(7)]
    public float LocalBytes { get; init; }

    /// <summary>What a byte of its work is worth to the policy.</summary>
    [Id(8)]
    public float Weight { get; init; }

    /// <summary>The work that its own processor cannot finish in time.</summary>
    [Id(9)]
    public double NeedBytes { get; init; }

    /// <summary>Merges lists that are each ranked best first, and returns at most <paramref name="depth"/> of the best.</summary>
    public static OffloadRequest[] Rank(IReadOnlyList<OffloadRequest[]> lists, int depth)
    {
        if (lists.Count == 1 && lists[0].Length <= depth)
        {
            return lists[0];
        }

        // The queue holds the best remaining request of each list.
        var heads = new PriorityQueue<(int List, int At), (double NegatedScore, int Client)>(lists.Count);
        for (var list = 0; list < lists.Count; list++)
        {
            Enqueue(list, 0);
        }

        var ranked = new OffloadRequest[Math.Min(depth, lists.Sum(list => list.Length))];
        for (var rank = 0; rank < ranked.Length; rank++)
        {
            var (list, at) = heads.Dequeue();
            ranked[rank] = lists[list][at];
            Enqueue(list, at + 1);
        }

        return ranked;

        void Enqueue(int list, int at)
        {
            if (at < lists[list].Length)
            {
                heads.Enqueue((list, at), (-lists[list][at].Score, lists[list][at].Client));
            }
        }
    }
}
