using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Policies;

/// <summary>
/// One slot's requests and the grants made so far. Whatever a policy asks, no server gives more than its slot,
/// no client has two servers, and no client gets more than it has left.
/// </summary>
internal sealed class Allocation(OffloadRequest[][] ranked, int uavCount)
{
    private readonly double[] _usedShare = new double[ranked.Length];
    private readonly Dictionary<int, Point> _served = [];
    private readonly List<Grant> _grants = [];

    /// <summary>The servers that could have used more requests than they were given.</summary>
    public HashSet<int> Hungry { get; } = [];

    public int ServerCount => ranked.Length;

    public bool IsUav(int server) => server < uavCount;

    /// <summary>A server's requests, best first.</summary>
    public ReadOnlySpan<OffloadRequest> Requests(int server) => ranked[server];

    /// <summary>Gives the request at a rank up to a share of the server's slot.</summary>
    /// <returns>False if the client already has a server, or the share carries less than a byte.</returns>
    public bool TryGrant(int server, int rank, double share)
    {
        var request = ranked[server][rank];
        var bytes = Math.Min(request.ResidualBytes, Math.Floor(request.LinkBytes * Math.Min(share, 1 - _usedShare[server])));
        if (!(bytes >= 1) || !_served.TryAdd(request.Client, request.Place))
        {
            return false;
        }

        _grants.Add(new Grant(request.Client, server, bytes / request.LinkBytes, (long)bytes));
        _usedShare[server] += _grants[^1].Share;
        return true;
    }

    /// <summary>
    /// Says that a server has passed over all its requests. If it has unheard ones, the slot is allocated again.
    /// </summary>
    public void RanOut(int server) => Hungry.Add(server);

    public Point PlaceOf(int servedClient) => _served[servedClient];

    /// <summary>The grants, in order of client.</summary>
    public Grant[] Grants()
    {
        _grants.Sort((a, b) => a.Client.CompareTo(b.Client));
        return [.. _grants];
    }
}
