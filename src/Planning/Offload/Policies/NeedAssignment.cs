// The allocation of `auto`. A byte is worth its task's priority if the client's own processor could not finish it in time, and
// little otherwise, less the price of its later chances.
// Servers are matched to clients for the most worth in the slot, exactly, and give no more than is needed.
// Those with time left are matched again. It costs about as much as the requests heard.

using Fleet.Planning.Offload.Clients;

namespace Fleet.Planning.Offload.Policies;

internal sealed class NeedAssignment(OffloadMission mission) : OffloadPolicy(new Pursuit(mission))
{
    // Work that would get done anyway still gets done sooner, and frees the client for what may come.
    private const double SpareWeight = 0.01;

    // Each round serves another client or fills the slot. Scraps below this share are not worth a round.
    private const int MostRounds = 16;
    private const double LeastShare = 1e-3;

    private readonly bool _anyParked = mission.Uavs.Any(uav => uav.MaxSpeedMps == 0);

    // Prices reorder a server's requests, so it must hear more of them.
    public override int FirstDepth => _anyParked ? 16 : 4;

    public override bool ReadsVelocities => _anyParked;

    public override bool SetsSpareApart => true;

    public static double WeightOf(ClientTask task) => task.Priority * (task.NeedBytes > 0 ? 1 : SpareWeight);

    public static Ceilings CeilingsOf(double topPriority) => new(topPriority, topPriority * SpareWeight);

    public override double Weight(ClientTask task) => WeightOf(task);

    // A client cannot compute while it uploads.
    public override double Score(ClientTask task, double linkBytes) => (linkBytes - task.LocalBytes) * Weight(task);

    public override Ceilings Ceilings(double topPriority) => CeilingsOf(topPriority);

    public override void Allocate(Allocation slot)
    {
        var later = new LaterChances(
            mission, [.. slot.Antennas.Where((at, uav) => slot.IsUav(uav) && at.Depth > 0 && mission.Uavs[uav].MaxSpeedMps == 0)],
            slot.Slot);
        var granted = new List<(int Server, int Rank)>();
        int[] open = [.. Enumerable.Range(0, slot.ServerCount)];
        for (var round = 0; round < MostRounds && open.Length > 0; round++)
        {
            var taken = Matching.Best(Array.ConvertAll(open, server => Offers(slot, server, later)));
            foreach (var (server, offer) in open.Zip(taken))
            {
                if (offer is { Rank: var rank } && slot.TryGrant(server, rank, NeededShare(slot.Requests(server)[rank])))
                {
                    granted.Add((server, rank));
                }
            }

            // While a server has heard of a client that nobody took, those that it has not heard of have lower scores.
            Array.ForEach(Array.FindAll(open, server => !HasFreeClient(slot, server)), slot.RanOut);
            open = [.. open.Where((server, at) => taken[at] is not null && slot.FreeShare(server) >= LeastShare)];
        }

        granted.ForEach(grant => slot.TryGrant(grant.Server, grant.Rank, share: 1));
    }

    private static Offer[] Offers(Allocation slot, int server, LaterChances later)
    {
        var requests = slot.Requests(server);
        var offers = new List<Offer>(requests.Length);
        for (var rank = 0; rank < requests.Length; rank++)
        {
            if (!slot.IsServed(requests[rank].Client))
            {
                var value = requests[rank].Score * slot.FreeShare(server) * (1 - later.PriceOf(requests[rank]));
                offers.Add(new Offer(requests[rank].Client, value, rank));
            }
        }

        return [.. offers];
    }

    private static bool HasFreeClient(Allocation slot, int server)
    {
        foreach (var request in slot.Requests(server))
        {
            if (!slot.IsServed(request.Client))
            {
                return true;
            }
        }

        return false;
    }

    // The margin covers the rounding of bytes and shares.
    private static double NeededShare(OffloadRequest request) =>
        request.NeedBytes > 0 ? (request.NeedBytes + 4) / Math.Max(1, request.LinkBytes - request.LocalBytes) : 1;
}
