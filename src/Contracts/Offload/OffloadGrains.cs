using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Contracts.Offload;

[Alias("client-grain")]
internal interface IClientGrain : IParticipantGrain
{
    /// <summary>Its clients apply the last grants, move, and answer with position updates and offload requests.</summary>
    [Alias("answer")]
    Task<BlockReport> AnswerAsync(Turn turn, Survey survey);

    [Alias("recall")]
    Task<BlockReport> RecallAsync(Turn turn, Recall recall);
}

[Alias("offload-uav-grain")]
internal interface IOffloadUavGrain : IParticipantGrain
{
    /// <summary>It plans its motion and ranks its requests.</summary>
    [Alias("answer")]
    Task<UavReport> AnswerAsync(Turn turn, UavBriefing briefing);
}

[Alias("base-station-grain")]
internal interface IBaseStationGrain : IParticipantGrain
{
    [Alias("rank")]
    Task<Ranking> RankAsync(Turn turn, Inbox inbox);
}

[GenerateSerializer, Immutable, Alias("ranking")]
internal sealed record Ranking([property: Id(0)] OffloadRequest[] Requests);
