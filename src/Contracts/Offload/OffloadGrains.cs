using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Contracts.Offload;

[Alias("client-grain")]
internal interface IClientGrain : IParticipantGrain
{
    /// <summary>Its clients apply the last grants, move, and answer with position updates and offload requests.</summary>
    [Alias("answer")]
    Task<BlockReport> AnswerAsync(CallStamp turn, ClientSlotRequest survey);

    [Alias("recall")]
    Task<BlockReport> FollowUpAsync(CallStamp turn, FollowUpQuery recall);
}

[Alias("offload-uav-grain")]
internal interface IOffloadUavGrain : IParticipantGrain
{
    /// <summary>It plans its motion and ranks its requests.</summary>
    [Alias("answer")]
    Task<UavReport> AnswerAsync(CallStamp turn, UavBriefing briefing);
}

[Alias("base-station-grain")]
internal interface IBaseStationGrain : IParticipantGrain
{
    [Alias("rank")]
    Task<Ranking> RankAsync(CallStamp turn, Inbox inbox);
}

[GenerateSerializer, Immutable, Alias("ranking")]
internal sealed record Ranking([property: Id(0)] OffloadRequest[] Requests);
