// The task allocation strategy (TAS) of Ye et al. 2022, "MUTAA". Each UAV in turn, then each base station, gives its whole slot
// to the free client with the most link bytes × (1 − α), where the price α rises as the client's task gets done.
// A server needs only as many requests as the servers before it have taken from it, and one more.

namespace Fleet.Planning.Offload.Policies;

/// <summary>The policies <c>mutaa</c> and <c>single</c>, which differ only in their flight.</summary>
internal sealed class PrimalDual(FlightRule flight) : OffloadPolicy(flight)
{
    public override int FirstDepth => 4;

    public override double Weight(ClientTask task) => 1 - task.Price;

    public override void Allocate(Allocation allocation)
    {
        for (var server = 0; server < allocation.ServerCount; server++)
        {
            if (!TryServeBestFreeClient(allocation, server))
            {
                allocation.MarkExhausted(server);
            }
        }
    }

    private static bool TryServeBestFreeClient(Allocation allocation, int server)
    {
        for (var rank = 0; rank < allocation.Requests(server).Length; rank++)
        {
            if (allocation.TryGrant(server, rank, share: 1))
            {
                return true;
            }
        }

        return false;
    }
}
