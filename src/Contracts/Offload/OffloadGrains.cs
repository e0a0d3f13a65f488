using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Contracts.Offload;

/// <summary>One block of an offload mission's clients.</summary>
[Alias("client-grain")]
internal interface IClientGrain : IParticipantGrain
{
    /// <summary>Its clients apply the last grants, move, and answer with position updates and offload requests.</summary>
    [Alias("answer")]
    Task<BlockReport> AnswerAsync(CallStamp stamp, ClientSlotRequest request);

    /// <summary>Finds more requests for some servers, in the slot that it has just answered.</summary>
    [Alias("recall")]
    Task<BlockReport> FollowUpAsync(CallStamp stamp, FollowUpQuery query);
}

/// <summary>One UAV of an offload mission.</summary>
[Alias("offload-uav-grain")]
internal interface IOffloadUavGrain : IParticipantGrain
{
    /// <summary>Plans its motion and ranks its requests.</summary>
    [Alias("answer")]
    Task<UavReport> AnswerAsync(CallStamp stamp, UavBriefing briefing);
}

/// <summary>One base station of an offload mission.</summary>
[Alias("base-station-grain")]
internal interface IBaseStationGrain : IParticipantGrain
{
    /// <summary>Merges the requests of all blocks, and keeps the best.</summary>
    [Alias("rank")]
    Task<Ranking> RankAsync(CallStamp stamp, Inbox inbox);
}

/// <summary>A base station's requests, best first. As an immutable record it is not copied on a local call.</summary>
[GenerateSerializer, Immutable, Alias("ranking")]
internal sealed record Ranking([property: Id(0)] OffloadRequest[] Requests);
