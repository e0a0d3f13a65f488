using Fleet.Planning.Offload.Clients;

namespace Fleet.Planning.Offload.Policies;

/// <summary>Who is served in a slot, and where the UAVs fly. A policy keeps no state, and sees nothing of the future.</summary>
internal abstract class OffloadPolicy(FlightRule flight)
{
    public FlightRule Flight { get; } = flight;

    /// <summary>From 0 to 1. Servers rank requests by their link's bytes times this.</summary>
    public abstract double Weight(ClientTask task);

    /// <summary>How many of its best requests a server must hear for the allocation to be as if it had heard all.</summary>
    /// <param name="rivals">The number of other servers whose range overlaps its own.</param>
    public abstract int Depth(int rivals);

    public abstract void Allocate(Allocation slot);
}
