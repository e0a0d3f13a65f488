using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning;

/// <summary>One slot's servers and requests, and the grants made so far. Servers are numbered from 0, UAVs first.</summary>
public sealed class OffloadSlot
{
    private readonly Allocation _allocation;
    private readonly ClientRequest[]?[] _requests;

    internal OffloadSlot(Allocation allocation) =>
        (_allocation, _requests) = (allocation, new ClientRequest[]?[allocation.ServerCount]);

    /// <summary>How many UAVs and base stations there are.</summary>
    public int ServerCount => _allocation.ServerCount;

    /// <summary>Whether a server is a UAV, and not a base station.</summary>
    public bool IsUav(int server) => _allocation.IsUav(server);

    /// <summary>A server's best requests, best first: 8 at most, until <see cref="HearMore"/> asks for more.</summary>
    public IReadOnlyList<ClientRequest> Requests(int server) =>
        _requests[server] ??= ClientRequest.Of(_allocation.Requests(server));

    /// <summary>The share of a server's slot that is not yet granted, from 0 to 1.</summary>
    public double FreeShare(int server) => Math.Max(0, _allocation.FreeShare(server));

    /// <summary>
    /// Gives a request up to a share of its server's slot, and no more than is free or than the client can use.
    /// </summary>
    /// <param name="server">The server's number.</param>
    /// <param name="rank">The request's index in <see cref="Requests"/>.</param>
    /// <param name="share">From 0 to 1.</param>
    /// <returns>False if the client has another server in this slot, or the share adds less than a byte.</returns>
    public bool TryGrant(int server, int rank, double share) => _allocation.TryGrant(server, rank, share);

    /// <summary>
    /// Says that a server could use more requests. If there may be more, this slot's grants are discarded, and it is allocated
    /// again with four times as many for that server.
    /// </summary>
    public void HearMore(int server)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)server, (uint)ServerCount, nameof(server));
        _allocation.RanOut(server);
    }
}
