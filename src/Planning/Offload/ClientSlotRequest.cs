using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Clients;

namespace Fleet.Planning.Offload;

/// <summary>A server's radio in one slot, and how many requests it needs to hear. One that needs none is off the air.</summary>
[GenerateSerializer, Immutable, Alias("antenna")]
internal readonly record struct Antenna(
    [property: Id(0)] Point Place,
    [property: Id(1)] double HeightM,
    [property: Id(2)] double RangeM,
    [property: Id(3)] int Depth)
{
    public bool Covers(Point place) => Place.SquaredDistanceTo(place) <= RangeM * RangeM;
}

/// <summary>What a block of clients is told at the start of a slot.</summary>
/// <param name="Grants">Its clients' grants of the slot before, in order of client.</param>
/// <param name="Recorded">Whether to list every client's work, which costs time in proportion to the clients.</param>
/// <param name="View">How to show the clients to those who watch.</param>
[GenerateSerializer, Immutable, Alias("survey")]
internal sealed record ClientSlotRequest(
    [property: Id(0)] int Slot,
    [property: Id(1)] Antenna[] Servers,
    [property: Id(2)] Grant[] Grants,
    [property: Id(3)] OffloadInput Input,
    [property: Id(4)] bool Recorded,
    [property: Id(5)] OverviewDetail View);

/// <summary>Asks for more requests, for servers whose best few were all taken by others. It has an antenna for each.</summary>
[GenerateSerializer, Immutable, Alias("recall")]
internal sealed record FollowUpQuery([property: Id(0)] int[] Servers, [property: Id(1)] Antenna[] Antennas);

/// <summary>A block's answer to a <see cref="ClientSlotRequest"/>, or with only its requests to a <see cref="FollowUpQuery"/>.</summary>
[GenerateSerializer, Immutable, Alias("block-report")]
internal sealed record BlockReport
{
    /// <summary>What its clients computed themselves in the slot before.</summary>
    [Id(0)]
    public required long LocalBytes { get; init; }

    /// <summary>All its clients' work in the slot before, if that was to be recorded.</summary>
    [Id(1)]
    public Grant[] Work { get; init; } = [];

    /// <summary>The best requests for each server, in order.</summary>
    [Id(2)]
    public OffloadRequest[][] Requests { get; init; } = [];

    /// <summary>Whom each UAV might fly to. Empty in a slot where no flight is planned from targets.</summary>
    [Id(3)]
    public Targets[] Targets { get; init; } = [];

    /// <summary>Where unfinished clients gather. Empty in a slot where no flight is planned from that.</summary>
    [Id(4)]
    public DemandCell[] Demand { get; init; } = [];

    /// <summary>Set after the last slot.</summary>
    [Id(5)]
    public BlockTotals Totals { get; init; }

    /// <summary>Its clients as the survey asked to see them.</summary>
    [Id(6)]
    public ClientOverview Overview { get; init; } = ClientOverview.None;

    /// <summary>The work that its clients have just lost to deadlines.</summary>
    [Id(7)]
    public long DroppedBytes { get; init; }
}

/// <param name="Fingerprint">A sum of hashes of each client's residual work, so the same however clients are grouped.</param>
[GenerateSerializer, Immutable, Alias("block-totals")]
internal readonly record struct BlockTotals(
    [property: Id(0)] long TaskBytes,
    [property: Id(1)] int FinishedClients,
    [property: Id(2)] long Fingerprint,
    [property: Id(3)] TaskTally Tasks);

/// <summary>Clients for a UAV to fly to, best first, all of the nearest kind that has any.</summary>
[GenerateSerializer, Immutable, Alias("targets")]
internal readonly record struct Targets([property: Id(0)] TargetKind Kind, [property: Id(1)] OffloadRequest[] Clients)
{
    /// <summary>Enough for a look-ahead window to move on to others as it uses up the first, and one vector of floats.</summary>
    public const int Depth = 8;

    public static Targets None { get; } = new(TargetKind.Anywhere, []);

    /// <summary>The best targets of all blocks.</summary>
    public static OffloadRequest[] Rank(Targets[] blocks)
    {
        var nearest = blocks.Length == 0 ? default : blocks.Min(block => block.Kind);
        return OffloadRequest.Rank([.. blocks.Where(block => block.Kind == nearest).Select(block => block.Clients)], Depth);
    }
}

internal enum TargetKind
{
    InRange,
    KnownToBaseStation,
    Anywhere,
}

/// <summary>The unfinished clients in one square of a grid. The sums are whole, so they add up alike in any order.</summary>
[GenerateSerializer, Immutable, Alias("demand-cell")]
internal readonly record struct DemandCell(
    [property: Id(0)] int Column,
    [property: Id(1)] int Row,
    [property: Id(2)] int Clients,
    [property: Id(3)] long XSumCm,
    [property: Id(4)] long YSumCm)
{
    public Point Centroid => new Point(XSumCm, YSumCm) * (0.01 / Clients);

    public static DemandCell Of(Point place, double sideM) =>
        new((int)Math.Floor(place.XM / sideM), (int)Math.Floor(place.YM / sideM), 1, (long)(place.XM * 100),
            (long)(place.YM * 100));

    /// <summary>Adds up the entries for the same square.</summary>
    public static DemandCell[] Merge(IEnumerable<DemandCell> cells)
    {
        var merged = new Dictionary<(int, int), DemandCell>();
        foreach (var cell in cells)
        {
            var key = (cell.Column, cell.Row);
            merged[key] = cell.Plus(merged.GetValueOrDefault(key));
        }

        return [.. merged.Values];
    }

    public DemandCell Plus(DemandCell other) =>
        this with { Clients = Clients + other.Clients, XSumCm = XSumCm + other.XSumCm, YSumCm = YSumCm + other.YSumCm };
}
