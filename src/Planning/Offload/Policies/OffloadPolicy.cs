using Fleet.Planning.Offload.Clients;

namespace Fleet.Planning.Offload.Policies;

/// <summary>
/// Decides who is served in a slot, and where the UAVs fly. A policy keeps no state, and sees nothing of the future.
/// </summary>
internal abstract class OffloadPolicy(FlightRule flight)
{
    public FlightRule Flight { get; } = flight;

    /// <summary>How many of its best requests a server hears, until <see cref="Allocation.MarkExhausted"/> adds more.</summary>
    public abstract int FirstDepth { get; }

    /// <summary>Whether clients that need no help weigh so much less that they are better searched apart.</summary>
    public virtual bool SetsSpareApart => false;

    /// <summary>Whether <see cref="Allocate"/> needs the velocities of the requests. Targets always have theirs.</summary>
    public virtual bool ReadsVelocities => false;

    /// <summary>What a byte of a client's work is worth, from 0 up to <see cref="WeightCeilings"/>.</summary>
    public abstract double Weight(ClientTask task);

    /// <summary>The most that <see cref="Weight"/> can be, in a block where no task has a higher priority than this.</summary>
    public virtual Ceilings WeightCeilings(double maxPriority) => Ceilings.Both(1);

    /// <summary>Servers rank requests by this, which is at most the link's bytes times the weight.</summary>
    public virtual double Score(ClientTask task, double linkBytes) => linkBytes * Weight(task);

    /// <summary>Makes one slot's grants. It is called again, on a fresh allocation, whenever servers have heard more.</summary>
    public abstract void Allocate(Allocation allocation);
}
