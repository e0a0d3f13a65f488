using Fleet.Planning.Offload.Clients;

namespace Fleet.Planning.Offload;

/// <summary>
/// A block's answer to a <see cref="ClientSlotRequest"/>. The answer to a <see cref="FollowUpQuery"/> has only the requests.
/// </summary>
[GenerateSerializer, Immutable, Alias("block-report")]
internal sealed record BlockReport
{
    /// <summary>What its clients computed themselves in the slot before.</summary>
    [Id(0)]
    public required long LocalBytes { get; init; }

    /// <summary>All its clients' work in the slot before, if that was to be recorded.</summary>
    [Id(1)]
    public Grant[] Work { get; init; } = [];

    /// <summary>The best requests for each server that was asked about, best first.</summary>
    [Id(2)]
    public OffloadRequest[][] Requests { get; init; } = [];

    /// <summary>The clients that each UAV might fly to. Empty in a slot where no flight is planned from targets.</summary>
    [Id(3)]
    public Targets[] Targets { get; init; } = [];

    /// <summary>Where unfinished clients gather. Empty in a slot where no flight is planned from that.</summary>
    [Id(4)]
    public DemandCell[] Demand { get; init; } = [];

    /// <summary>Set only in the closing step, after the last slot.</summary>
    [Id(5)]
    public BlockTotals Totals { get; init; }

    /// <summary>Its clients, in the detail that was asked for.</summary>
    [Id(6)]
    public ClientOverview Overview { get; init; } = ClientOverview.None;

    /// <summary>The work that its clients have just lost to deadlines.</summary>
    [Id(7)]
    public long DroppedBytes { get; init; }
}

/// <summary>A block's part of the mission's result.</summary>
/// <param name="TaskBytes">All the work that its clients were given.</param>
/// <param name="Fingerprint">A sum of hashes of each client's residual work, so the same however clients are grouped.</param>
[GenerateSerializer, Immutable, Alias("block-totals")]
internal readonly record struct BlockTotals(
    [property: Id(0)] long TaskBytes,
    [property: Id(1)] int FinishedClients,
    [property: Id(2)] long Fingerprint,
    [property: Id(3)] TaskTally Tasks);
