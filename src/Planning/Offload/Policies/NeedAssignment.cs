// The allocation of `auto`. A byte is worth its task's priority if the client's own processor could not finish it in time, and
// little otherwise, less the price of its later chances.
// Servers are matched to clients for the most worth in the slot, exactly, and give no more than is needed.
// Those with time left are matched again. It costs about as much as the requests heard.

using Fleet.Planning.Offload.Clients;

namespace Fleet.Planning.Offload.Policies;

/// <summary>The policy <c>auto</c>.</summary>
internal sealed class NeedAssignment(OffloadMission mission) : OffloadPolicy(new Pursuit(mission))
{
    // Work that would get done anyway still gets done sooner, and frees the client for what may come.
    private const double SpareWeight = 0.01;

    // Each round serves another client or fills the slot. Less free time than this share is not worth a round.
    private const int MaxRounds = 16;
    private const double MinFreeShare = 1e-3;

    // A client is granted this much beyond its need, which covers the rounding of bytes and shares.
    private const double RoundingBytes = 4;

    // The prices of later chances reorder a server's requests, so with parked UAVs it must hear more of them.
    private const int Depth = 4;
    private const int DepthWithParkedUavs = 16;

    private readonly bool _hasParkedUavs = mission.Uavs.Any(uav => uav.IsParked);

    public override int FirstDepth => _hasParkedUavs ? DepthWithParkedUavs : Depth;

    public override bool ReadsVelocities => _hasParkedUavs;

    public override bool SetsSpareApart => true;

    /// <summary>The weight of a byte under <c>auto</c>, which its flight uses too.</summary>
    public static double WeightOf(ClientTask task) => task.Priority * (task.NeedBytes > 0 ? 1 : SpareWeight);

    /// <summary>The most that <see cref="WeightOf"/> can be.</summary>
    public static Ceilings CeilingsOf(double maxPriority) => new(Needy: maxPriority, Spare: maxPriority * SpareWeight);

    public override double Weight(ClientTask task) => WeightOf(task);

    // A client cannot compute while it uploads.
    public override double Score(ClientTask task, double linkBytes) => (linkBytes - task.LocalBytes) * Weight(task);

    public override Ceilings WeightCeilings(double maxPriority) => CeilingsOf(maxPriority);

    public override void Allocate(Allocation allocation)
    {
        var laterChances = new LaterChances(mission, ParkedAntennas(allocation), allocation.Slot);
        var granted = new List<(int Server, int Rank)>();
        int[] openServers = [.. Enumerable.Range(0, allocation.ServerCount)];
        for (var round = 0; round < MaxRounds && openServers.Length > 0; round++)
        {
            var offers = Array.ConvertAll(openServers, server => Offers(allocation, server, laterChances));
            var taken = Matching.Best(offers);
            foreach (var (server, takenOffer) in openServers.Zip(taken))
            {
                if (takenOffer is { } offer && TryGrantNeed(allocation, server, offer.Rank))
                {
                    granted.Add((server, offer.Rank));
                }
            }

            MarkExhausted(allocation, openServers);
            openServers = [.. openServers.Where(
                (server, at) => taken[at] is not null && allocation.FreeShare(server) >= MinFreeShare)];
        }

        // Time that nobody needs goes to the clients that a server has already, in the order in which it took them.
        foreach (var (server, rank) in granted)
        {
            allocation.TryGrant(server, rank, share: 1);
        }
    }

    /// <summary>What each of a server's unserved clients would be worth for the rest of its slot.</summary>
    private static Offer[] Offers(Allocation allocation, int server, LaterChances laterChances)
    {
        var requests = allocation.Requests(server);
        var offers = new List<Offer>(requests.Length);
        for (var rank = 0; rank < requests.Length; rank++)
        {
            ref readonly var request = ref requests[rank];
            if (!allocation.IsServed(request.Client))
            {
                var value = request.Score * allocation.FreeShare(server) * (1 - laterChances.PriceOf(request));
                offers.Add(new Offer(request.Client, value, rank));
            }
        }

        return [.. offers];
    }

    /// <summary>Grants a needy client the share that meets its need, and a spare client all that it can use.</summary>
    private static bool TryGrantNeed(Allocation allocation, int server, int rank)
    {
        var request = allocation.Requests(server)[rank];
        var gainBytes = Math.Max(1, request.LinkBytes - request.LocalBytes);
        var share = request.NeedBytes > 0 ? (request.NeedBytes + RoundingBytes) / gainBytes : 1;
        return allocation.TryGrant(server, rank, share);
    }

    // A server that has heard of a client that nobody took needs no more: those that it has not heard of have lower scores.
    private static void MarkExhausted(Allocation allocation, int[] servers)
    {
        foreach (var server in servers)
        {
            if (!HasUnservedClient(allocation, server))
            {
                allocation.MarkExhausted(server);
            }
        }
    }

    private static bool HasUnservedClient(Allocation allocation, int server)
    {
        foreach (var request in allocation.Requests(server))
        {
            if (!allocation.IsServed(request.Client))
            {
                return true;
            }
        }

        return false;
    }

    private Antenna[] ParkedAntennas(Allocation allocation) =>
    [
        .. allocation.Antennas.Where(
            (antenna, server) => allocation.IsUav(server) && antenna.IsOnAir && mission.Uavs[server].IsParked),
    ];
}
