// The allocation of the round-robin and HOTSPOT baselines in Ye et al. 2022, "MUTAA". A client joins the UAV in range with the
// fastest link, or failing that the base station with the fastest, and each server splits its slot evenly.
// Every request counts, so the cost is linear in the links.

namespace Fleet.Planning.Offload.Policies;

/// <summary>The policies <c>round-robin</c> and <c>hotspot</c>, which differ only in their flight.</summary>
internal sealed class EvenShares(FlightRule flight) : OffloadPolicy(flight)
{
    public override int FirstDepth => int.MaxValue;

    public override double Weight(ClientTask task) => 1;

    public override void Allocate(Allocation allocation)
    {
        var ranksByServer = ChooseServers(allocation).Values.GroupBy(choice => choice.Server, choice => choice.Rank);
        foreach (var ranks in ranksByServer)
        {
            var share = 1.0 / ranks.Count();
            foreach (var rank in ranks.Order())
            {
                allocation.TryGrant(server: ranks.Key, rank, share);
            }
        }
    }

    /// <summary>For each client, the server that it joins and its rank there.</summary>
    private static Dictionary<int, (int Server, int Rank, double LinkBytes)> ChooseServers(Allocation allocation)
    {
        var choices = new Dictionary<int, (int Server, int Rank, double LinkBytes)>();
        for (var server = 0; server < allocation.ServerCount; server++)
        {
            var requests = allocation.Requests(server);
            for (var rank = 0; rank < requests.Length; rank++)
            {
                // UAVs come first, so a base station never takes a client from one.
                ref readonly var request = ref requests[rank];
                var isBestSoFar = !choices.TryGetValue(request.Client, out var chosen)
                    || (allocation.IsUav(chosen.Server) == allocation.IsUav(server) && request.LinkBytes > chosen.LinkBytes);
                if (isBestSoFar)
                {
                    choices[request.Client] = (server, rank, request.LinkBytes);
                }
            }
        }

        return choices;
    }
}
