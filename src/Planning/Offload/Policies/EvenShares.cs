// The allocation of the round-robin and HOTSPOT baselines in Ye et al. 2022, "MUTAA". A client joins the UAV in range with the
// fastest link, or failing that the base station with the fastest, and each server splits its slot evenly.
// Every request counts, so the cost is linear in the links.

namespace Fleet.Planning.Offload.Policies;

internal sealed class EvenShares(FlightRule flight) : OffloadPolicy(flight)
{
    public override double Weight(ClientTask task) => 1;

    public override int FirstDepth => int.MaxValue;

    public override void Allocate(Allocation slot)
    {
        var joined = new Dictionary<int, (int Server, int Rank, double LinkBytes)>();
        for (var server = 0; server < slot.ServerCount; server++)
        {
            var requests = slot.Requests(server);
            for (var rank = 0; rank < requests.Length; rank++)
            {
                if (!joined.TryGetValue(requests[rank].Client, out var held)
                    || (slot.IsUav(held.Server) == slot.IsUav(server) && requests[rank].LinkBytes > held.LinkBytes))
                {
                    joined[requests[rank].Client] = (server, rank, requests[rank].LinkBytes);
                }
            }
        }

        foreach (var members in joined.Values.GroupBy(member => member.Server, member => member.Rank))
        {
            var share = 1.0 / members.Count();
            foreach (var rank in members.Order())
            {
                slot.TryGrant(members.Key, rank, share);
            }
        }
    }
}
