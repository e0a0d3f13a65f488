using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Flying;

namespace Fleet.Contracts.Corridor;

/// <summary>
/// The UAV of a corridor mission. An answer of null means that it is still at work: repeat the call with the same stamp.
/// </summary>
[Alias("corridor-uav-grain")]
internal interface ICorridorUavGrain : IParticipantGrain
{
    /// <summary>
    /// Runs the scheduler. It is called first in each epoch, and then on a report from outside or when nodes have
    /// announced themselves.
    /// </summary>
    [Alias("plan")]
    Task<CorridorOutlook?> PlanAsync(CallStamp stamp, CorridorInput? report, [Immutable] Announcement[] announcements);

    /// <summary>
    /// Flies to the end of the slot, or to <paramref name="nextNodeM"/> if that comes first. Returns the nodes that the UAV
    /// listens to on the way.
    /// </summary>
    [Alias("fly")]
    Task<CorridorStep> FlyAsync(CallStamp stamp, double? nextNodeM);

    /// <summary>Returns the result. It throws unless the nodes uploaded for as long as the result says.</summary>
    /// <param name="receivedS">The total upload time that the nodes reported.</param>
    [Alias("finish")]
    Task<CorridorResult?> FinishAsync(CallStamp stamp, double receivedS);
}

/// <summary>A ground node of a corridor mission, which holds data for the UAV to collect.</summary>
[Alias("ground-node-grain")]
internal interface IGroundNodeGrain : IParticipantGrain
{
    /// <summary>Returns what the node tells a UAV that comes into its control range.</summary>
    [Alias("announce")]
    Task<Announcement> AnnounceAsync(CallStamp stamp);

    /// <summary>Sends what the node still holds if the UAV is in range, and returns for how many seconds it sent.</summary>
    [Alias("upload")]
    Task<double> UploadAsync(CallStamp stamp, NodeContact contact);

    /// <summary>Marks as unsent what the UAV turns out not to have received.</summary>
    [Alias("rewind")]
    Task<NodeState> RewindAsync(CallStamp stamp, LostUpload lostUpload);
}
