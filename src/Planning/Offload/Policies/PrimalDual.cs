// The task allocation strategy (TAS) of Ye et al. 2022, "MUTAA". Each UAV in turn, then each base station, gives its whole slot
// to the free client with the most link bytes × (1 − α), where the price α rises as the client's task gets done.
// A server needs only as many requests as the servers before it have taken from it, and one more.

namespace Fleet.Planning.Offload.Policies;

internal sealed class PrimalDual(FlightRule flight) : OffloadPolicy(flight)
{
    public override double Weight(ClientTask task) => 1 - task.Price;

    public override int FirstDepth => 4;

    public override void Allocate(Allocation slot)
    {
        for (var server = 0; server < slot.ServerCount; server++)
        {
            var rank = 0;
            while (rank < slot.Requests(server).Length && !slot.TryGrant(server, rank, share: 1))
            {
                rank++;
            }

            if (rank == slot.Requests(server).Length)
            {
                slot.RanOut(server);
            }
        }
    }
}
