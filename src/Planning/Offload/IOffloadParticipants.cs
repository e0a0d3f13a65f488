using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload;

/// <summary>
/// The blocks of clients, the UAVs and the base stations of one mission, as <see cref="OffloadSlotSequence"/> asks them.
/// Those asked in one call do not depend on each other, and may answer concurrently. Answers come back in order of index.
/// </summary>
internal interface IOffloadParticipants
{
    /// <summary>Sends each block its request.</summary>
    /// <param name="directory">Describes any block that does not exist yet. Such a block is created first.</param>
    ValueTask<BlockReport[]> AskClientsAsync(ClientSlotRequest[] requests, ClientDirectory directory);

    /// <summary>Sends each UAV its briefing, and each base station its inbox.</summary>
    ValueTask<ServerReports> AskServersAsync(UavBriefing[] briefings, Inbox[] baseStationInboxes);

    /// <summary>Sends the same query to every block.</summary>
    ValueTask<BlockReport[]> FollowUpAsync(FollowUpQuery query);
}

/// <summary>What all the servers answered in one slot.</summary>
/// <param name="BaseStationRankings">Each base station's requests, best first.</param>
internal readonly record struct ServerReports(UavReport[] Uavs, OffloadRequest[][] BaseStationRankings)
{
    /// <summary>A new array with each server's ranked requests, UAVs first.</summary>
    public OffloadRequest[][] Rankings() => [.. Uavs.Select(uav => uav.Ranked), .. BaseStationRankings];
}
