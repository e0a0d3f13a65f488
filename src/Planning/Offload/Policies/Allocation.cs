using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Policies;

/// <summary>
/// One slot's requests and the grants made so far. Whatever a policy asks, no server gives more than its slot,
/// no client has two servers, and no client gets more than it has left.
/// </summary>
/// <param name="rankings">Each server's requests, best first. UAVs come before base stations.</param>
internal sealed class Allocation(OffloadRequest[][] rankings, int uavCount)
{
    private readonly double[] _usedShare = new double[rankings.Length];
    private readonly Dictionary<int, (Point Place, int GrantIndex)> _servedClients = [];
    private readonly List<Grant> _grants = [];

    /// <summary>The servers that could have used more requests than they were given.</summary>
    public HashSet<int> ExhaustedServers { get; } = [];

    public int Slot { get; init; }

    public Antenna[] Antennas { get; init; } = [];

    public int ServerCount => rankings.Length;

    public bool IsUav(int server) => server < uavCount;

    /// <summary>A server's requests, best first.</summary>
    public ReadOnlySpan<OffloadRequest> Requests(int server) => rankings[server];

    /// <summary>The share of a server's slot that is not yet granted. Rounding can take it just below 0.</summary>
    public double FreeShare(int server) => 1 - _usedShare[server];

    public bool IsServed(int client) => _servedClients.ContainsKey(client);

    /// <summary>Gives the request at a rank up to a share of the server's slot, on top of any that it has there.</summary>
    /// <returns>False if the client has another server, or the share adds less than a byte.</returns>
    public bool TryGrant(int server, int rank, double share)
    {
        var request = rankings[server][rank];
        var isServed = _servedClients.TryGetValue(request.Client, out var served);
        var held = isServed ? _grants[served.GrantIndex] : new Grant(request.Client, server, Share: 0, Bytes: 0);
        if (held.Server != server)
        {
            return false;
        }

        // A custom policy may ask for a share that is NaN.
        var carriedBytes = Math.Floor(request.LinkBytes * Math.Min(share, FreeShare(server)));
        var addedBytes = Math.Min(request.ResidualBytes - held.Bytes, carriedBytes);
        if (double.IsNaN(addedBytes) || addedBytes < 1)
        {
            return false;
        }

        var grant = held with { Share = (held.Bytes + addedBytes) / request.LinkBytes, Bytes = held.Bytes + (long)addedBytes };
        if (isServed)
        {
            _grants[served.GrantIndex] = grant;
        }
        else
        {
            _servedClients[request.Client] = (request.Place, _grants.Count);
            _grants.Add(grant);
        }

        _usedShare[server] += addedBytes / request.LinkBytes;
        return true;
    }

    /// <summary>
    /// Says that a server has passed over all its requests. If it has unheard ones, the slot is allocated again.
    /// </summary>
    public void MarkExhausted(int server) => ExhaustedServers.Add(server);

    public Point PlaceOf(int servedClient) => _servedClients[servedClient].Place;

    /// <summary>The grants, in order of client.</summary>
    public Grant[] Grants()
    {
        Grant[] grants = [.. _grants];
        Array.Sort(grants, (a, b) => a.Client.CompareTo(b.Client));
        return grants;
    }
}
