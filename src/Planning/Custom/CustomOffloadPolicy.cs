namespace Fleet.Planning;

/// <summary>
/// An offload policy of your own. Derive a public class from this, and give its assembly to <c>fleet --plugin</c>.
/// </summary>
/// <remarks>
/// One instance serves every mission and thread, and a slot may be played again after a crash. So each answer must follow
/// from the arguments alone. Fleet enforces shares, ranges, speed limits, separation and batteries whatever the answers are.
/// </remarks>
public abstract class CustomOffloadPolicy
{
    /// <summary>The name that scenarios give as their policy: lower-case letters, digits and hyphens.</summary>
    public abstract string Name { get; }

    /// <summary>
    /// What a byte of a client's work is worth, from 0 to 1. Servers rank requests by their link's bytes times this, and
    /// never hear of a client at 0. Large missions are searched fastest when most weights are near 1.
    /// </summary>
    public virtual double Weight(ClientTask task) => 1;

    /// <summary>Grants the servers' time in one slot.</summary>
    public abstract void Allocate(OffloadSlot slot);

    /// <summary>Where a UAV should fly until it is asked again, some 0.3 s later. Null flies it as <c>auto</c> would.</summary>
    public virtual Waypoint? Steer(UavOutlook uav) => null;
}
