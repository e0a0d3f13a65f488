namespace Fleet.Planning;

/// <summary>
/// An offload policy of your own. Derive a public class with no constructor arguments from this, and give its assembly to
/// <c>fleet --plugin</c>.
/// </summary>
/// <remarks>
/// One instance serves every mission and thread, and a slot may be played again after a crash. So each answer must follow
/// from the arguments alone. Fleet enforces shares, ranges, flight limits, separation and batteries whatever the answers are.
/// An exception from <see cref="Weight"/>, <see cref="Allocate"/> or <see cref="Steer"/> fails the mission.
/// </remarks>
public abstract class CustomOffloadPolicy
{
    /// <summary>
    /// The name that scenarios give as their policy: from 1 to 64 lower-case letters, digits and hyphens. No other policy may
    /// have it. It has no default.
    /// </summary>
    public abstract string Name { get; }

    /// <summary>
    /// What a byte of a client's work is worth. Servers rank requests by their link's bytes times this, and never hear of a
    /// client at 0. Large missions are searched fastest when most weights are near 1.
    /// </summary>
    /// <param name="task">What the client has left to do.</param>
    /// <returns>From 0 to 1, both included. Any other value fails the mission. The default is 1 for every client.</returns>
    public virtual double Weight(ClientTask task) => 1;

    /// <summary>
    /// Grants the servers' time in one slot, by <see cref="OffloadSlot.TryGrant"/>. It has no default. Time that is not granted
    /// goes unused, and clients compute locally whenever they are not served.
    /// </summary>
    /// <param name="slot">The servers and their requests, with no grants yet. Do not keep it after the call.</param>
    /// <remarks>
    /// It is called again for the same slot if <see cref="OffloadSlot.HearMore"/> brings more requests, and once after the
    /// last slot with no requests.
    /// </remarks>
    public abstract void Allocate(OffloadSlot slot);

    /// <summary>
    /// Where a serving UAV should fly until it is asked again. That is 0.3 s later, rounded to whole slots and at least one.
    /// </summary>
    /// <param name="uav">The UAV's place, limits and targets.</param>
    /// <returns>A waypoint, or null to fly as the policy <c>auto</c> would. The default is null.</returns>
    public virtual Waypoint? Steer(UavOutlook uav) => null;
}
