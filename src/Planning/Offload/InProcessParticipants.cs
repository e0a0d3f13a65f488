using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload;

/// <summary>A mission's participants as plain objects. They answer one after another, on the caller's thread.</summary>
internal sealed class InProcessParticipants(OffloadMission mission) : IOffloadParticipants
{
    private readonly List<ClientBlock> _blocks = [];
    private readonly OffloadPilot[] _pilots = [.. mission.Uavs.Select((_, uav) => new OffloadPilot(mission, uav))];

    public ValueTask<BlockReport[]> AskClientsAsync(ClientSlotRequest[] requests, ClientDirectory directory)
    {
        while (_blocks.Count < directory.BlockCount)
        {
            _blocks.Add(new ClientBlock(directory.MissionOf(_blocks.Count)));
        }

        var reports = new BlockReport[_blocks.Count];
        for (var block = 0; block < reports.Length; block++)
        {
            reports[block] = _blocks[block].Answer(requests[block]);
        }

        return ValueTask.FromResult(reports);
    }

    public ValueTask<ServerReports> AskServersAsync(UavBriefing[] briefings, Inbox[] baseStationInboxes)
    {
        var uavReports = new UavReport[_pilots.Length];
        for (var uav = 0; uav < uavReports.Length; uav++)
        {
            uavReports[uav] = _pilots[uav].Answer(briefings[uav]);
        }

        var baseStationRankings = Array.ConvertAll(baseStationInboxes, inbox => inbox.Rank());
        return ValueTask.FromResult(new ServerReports(uavReports, baseStationRankings));
    }

    public ValueTask<BlockReport[]> FollowUpAsync(FollowUpQuery query)
    {
        var reports = new BlockReport[_blocks.Count];
        for (var block = 0; block < reports.Length; block++)
        {
            reports[block] = _blocks[block].Answer(query);
        }

        return ValueTask.FromResult(reports);
    }
}
