using Fleet.Planning;

namespace ShortestFirst;

/// <summary>Serves the clients with the least work left first, to finish as many tasks as it can.</summary>
public sealed class ShortestFirstPolicy : CustomOffloadPolicy
{
    public override string Name => "shortest-first";

    public override double Weight(ClientTask task) => 1 / (1 + (task.ResidualBytes / 5e6));

    public override void Allocate(OffloadSlot slot)
    {
        for (var server = 0; server < slot.ServerCount; server++)
        {
            // A grant takes only what its client can use, so the rest of the slot goes to the next.
            for (var rank = 0; rank < slot.Requests(server).Count; rank++)
            {
                slot.TryGrant(server, rank, share: 1);
            }

            if (slot.FreeShare(server) > 0.01)
            {
                slot.HearMore(server);
            }
        }
    }

    // Makes for where the best target will be in half a second.
    public override Waypoint? Steer(UavOutlook uav) => uav.Targets is [var best, ..]
        ? new Waypoint(best.XM + (best.VxMps / 2), best.YM + (best.VyMps / 2), uav.MaxSpeedMps)
        : null;
}
