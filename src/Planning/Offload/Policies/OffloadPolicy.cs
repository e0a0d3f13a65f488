using Fleet.Planning.Offload.Clients;

namespace Fleet.Planning.Offload.Policies;

/// <summary>Who is served in a slot, and where the UAVs fly. A policy keeps no state, and sees nothing of the future.</summary>
internal abstract class OffloadPolicy(FlightRule flight)
{
    public FlightRule Flight { get; } = flight;

    /// <summary>From 0 to 1. Servers rank requests by their link's bytes times this.</summary>
    public abstract double Weight(ClientTask task);

    /// <summary>How many of its best requests a server hears at first. <see cref="Allocation.RanOut"/> gets it more.</summary>
    public abstract int FirstDepth { get; }

    public abstract void Allocate(Allocation slot);
}
