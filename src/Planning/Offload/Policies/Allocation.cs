using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Policies;

/// <summary>
/// One slot's requests and the grants made so far. Whatever a policy asks, no server gives more than its slot,
/// no client has two servers, and no client gets more than it has left.
/// </summary>
internal sealed class Allocation(OffloadRequest[][] ranked, int uavCount)
{
    private readonly double[] _usedShare = new double[ranked.Length];
    private readonly Dictionary<int, (Point Place, int Grant)> _served = [];
    private readonly List<Grant> _grants = [];

    /// <summary>The servers that could have used more requests than they were given.</summary>
    public HashSet<int> Hungry { get; } = [];

    public int Slot { get; init; }

    public Antenna[] Antennas { get; init; } = [];

    public int ServerCount => ranked.Length;

    public bool IsUav(int server) => server < uavCount;

    /// <summary>A server's requests, best first.</summary>
    public ReadOnlySpan<OffloadRequest> Requests(int server) => ranked[server];

    /// <summary>The share of a server's slot that is not yet granted.</summary>
    public double FreeShare(int server) => 1 - _usedShare[server];

    public bool IsServed(int client) => _served.ContainsKey(client);

    /// <summary>Gives the request at a rank up to a share of the server's slot, on top of any that it has there.</summary>
    /// <returns>False if the client has another server, or the share adds less than a byte.</returns>
    public bool TryGrant(int server, int rank, double share)
    {
        var request = ranked[server][rank];
        var known = _served.TryGetValue(request.Client, out var served);
        var held = known ? _grants[served.Grant] : new Grant(request.Client, server, 0, 0);
        var bytes = Math.Min(
            request.ResidualBytes - held.Bytes, Math.Floor(request.LinkBytes * Math.Min(share, FreeShare(server))));
        if (!(bytes >= 1) || held.Server != server)
        {
            return false;
        }

        if (!known)
        {
            _served[request.Client] = served = (request.Place, _grants.Count);
            _grants.Add(held);
        }

        _grants[served.Grant] = held with { Share = (held.Bytes + bytes) / request.LinkBytes, Bytes = held.Bytes + (long)bytes };
        _usedShare[server] += bytes / request.LinkBytes;
        return true;
    }

    /// <summary>
    /// Says that a server has passed over all its requests. If it has unheard ones, the slot is allocated again.
    /// </summary>
    public void RanOut(int server) => Hungry.Add(server);

    public Point PlaceOf(int servedClient) => _served[servedClient].Place;

    /// <summary>The grants, in order of client.</summary>
    public Grant[] Grants()
    {
        Grant[] grants = [.. _grants];
        Array.Sort(grants, (a, b) => a.Client.CompareTo(b.Client));
        return grants;
    }
}
