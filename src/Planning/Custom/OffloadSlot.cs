using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning;

/// <summary>One slot's servers and requests, and the grants made so far. Servers are numbered from 0, UAVs first.</summary>
public sealed class OffloadSlot
{
    private readonly Allocation _allocation;

    // Each server's requests in their public form, made when first asked for.
    private readonly ClientRequest[]?[] _requests;

    internal OffloadSlot(Allocation allocation)
    {
        _allocation = allocation;
        _requests = new ClientRequest[]?[allocation.ServerCount];
    }

    /// <summary>How many UAVs and base stations there are, serving or not. At least 0, and the same in every slot.</summary>
    public int ServerCount => _allocation.ServerCount;

    /// <summary>Tells UAVs from base stations.</summary>
    /// <param name="server">From 0 to <see cref="ServerCount"/> − 1.</param>
    /// <returns>True for a UAV, and false for a base station.</returns>
    public bool IsUav(int server) => _allocation.IsUav(server);

    /// <summary>
    /// A server's best requests, in descending order of link bytes times <see cref="CustomOffloadPolicy.Weight"/>. Ties go to
    /// the lower client number. Several servers may list the same client.
    /// </summary>
    /// <param name="server">From 0 to <see cref="ServerCount"/> − 1.</param>
    /// <returns>From 0 to 8 requests, until <see cref="HearMore"/> raises the limit. A UAV out of service has none.</returns>
    public IReadOnlyList<ClientRequest> Requests(int server) =>
        _requests[server] ??= ClientRequest.Of(_allocation.Requests(server));

    /// <summary>The share of a server's slot that is not yet granted.</summary>
    /// <param name="server">From 0 to <see cref="ServerCount"/> − 1.</param>
    /// <returns>From 0 to 1. It is 1 before the server's first grant.</returns>
    public double FreeShare(int server) => Math.Max(0, _allocation.FreeShare(server));

    /// <summary>
    /// Gives a request up to a share of its server's slot, and no more than is free or than the client can use. A further grant
    /// to the same client on the same server adds to the first.
    /// </summary>
    /// <param name="server">From 0 to <see cref="ServerCount"/> − 1.</param>
    /// <param name="rank">The request's index in <see cref="Requests"/>, from 0 to their count − 1.</param>
    /// <param name="share">From 0 to 1. A larger share counts as 1, and a negative one or NaN as 0.</param>
    /// <returns>False if the client has another server in this slot, or the share adds less than a byte.</returns>
    public bool TryGrant(int server, int rank, double share) => _allocation.TryGrant(server, rank, share);

    /// <summary>
    /// Says that a server could use more requests. If there may be more, this slot's grants are discarded, and it is allocated
    /// again with up to four times as many for that server. The server keeps that limit in later slots.
    /// </summary>
    /// <param name="server">From 0 to <see cref="ServerCount"/> − 1.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such server.</exception>
    public void HearMore(int server)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)server, (uint)ServerCount, nameof(server));
        _allocation.MarkExhausted(server);
    }
}
