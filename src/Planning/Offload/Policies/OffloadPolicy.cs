using Fleet.Planning.Offload.Clients;

namespace Fleet.Planning.Offload.Policies;

/// <summary>Who is served in a slot, and where the UAVs fly. A policy keeps no state, and sees nothing of the future.</summary>
internal abstract class OffloadPolicy(FlightRule flight)
{
    public FlightRule Flight { get; } = flight;

    /// <summary>What a byte of a client's work is worth, up to its <see cref="Ceilings"/>.</summary>
    public abstract double Weight(ClientTask task);

    /// <summary>Servers rank requests by this, which is at most the link's bytes times the weight.</summary>
    public virtual double Score(ClientTask task, double linkBytes) => linkBytes * Weight(task);

    /// <summary>Whether clients that need no help weigh so much less that they are better searched apart.</summary>
    public virtual bool SetsSpareApart => false;

    /// <summary>Whether <see cref="Allocate"/> needs the velocities of the requests. Targets always have theirs.</summary>
    public virtual bool ReadsVelocities => false;

    public virtual Ceilings Ceilings(double topPriority) => 1;

    /// <summary>How many of its best requests a server hears at first. <see cref="Allocation.RanOut"/> gets it more.</summary>
    public abstract int FirstDepth { get; }

    public abstract void Allocate(Allocation slot);
}
