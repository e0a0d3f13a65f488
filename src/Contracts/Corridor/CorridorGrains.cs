using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Flying;

namespace Fleet.Contracts.Corridor;

/// <summary>An answer of null means that it is still at work: repeat the turn.</summary>
[Alias("corridor-uav-grain")]
internal interface ICorridorUavGrain : IParticipantGrain
{
    /// <summary>
    /// Runs the scheduler: first in each epoch, and then on a report from outside or on nodes that it has heard.
    /// </summary>
    [Alias("plan")]
    Task<CorridorOutlook?> PlanAsync(CallStamp turn, CorridorInput? report, [Immutable] Announcement[] heard);

    /// <summary>
    /// It flies to the end of the slot, or until it is at <paramref name="nextNodeM"/>, and says whom it listens to.
    /// </summary>
    [Alias("fly")]
    Task<CorridorStep> FlyAsync(CallStamp turn, double? nextNodeM);

    /// <summary>The result, if the upload time that the nodes gave bears it out.</summary>
    [Alias("finish")]
    Task<CorridorResult?> FinishAsync(CallStamp turn, double receivedS);
}

[Alias("ground-node-grain")]
internal interface IGroundNodeGrain : IParticipantGrain
{
    [Alias("announce")]
    Task<Announcement> AnnounceAsync(CallStamp turn);

    /// <summary>It sends what it has, if the UAV is in range, and answers for how long it did.</summary>
    [Alias("upload")]
    Task<double> UploadAsync(CallStamp turn, NodeContact contact);

    /// <summary>It takes back what the UAV turns out not to have received.</summary>
    [Alias("rewind")]
    Task<NodeState> RewindAsync(CallStamp turn, LostUpload shortfall);
}
