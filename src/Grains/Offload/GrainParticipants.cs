using Fleet.Contracts.Offload;
using Fleet.Grains.Participants;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Grains.Offload;

/// <summary>An offload mission's participants as grains. Each call sends all its messages before it awaits any answer.</summary>
internal sealed class GrainParticipants : IOffloadParticipants
{
    // Checkpoints file each participant's state under its role and index.
    private const string UavRole = "uav";
    private const string BaseStationRole = "base-station";
    private const string ClientsRole = "clients";

    private readonly ParticipantSet _participants;
    private readonly ParticipantHandle<IOffloadUavGrain>[] _uavs;
    private readonly ParticipantHandle<IBaseStationGrain>[] _baseStations;
    private readonly List<ParticipantHandle<IClientGrain>> _blocks = [];

    private GrainParticipants(
        ParticipantSet participants, ParticipantHandle<IOffloadUavGrain>[] uavs,
        ParticipantHandle<IBaseStationGrain>[] baseStations)
    {
        _participants = participants;
        _uavs = uavs;
        _baseStations = baseStations;
    }

    /// <summary>Joins the UAVs, the base stations and the directory's blocks, each as the checkpoint has it, if any.</summary>
    public static async Task<GrainParticipants> JoinAsync(
        OffloadMission mission, ParticipantSet participants, ClientDirectory directory)
    {
        var outline = mission.Outline();
        var uavs = await participants.JoinAllAsync<IOffloadUavGrain>(UavRole, mission.Uavs.Length, _ => outline);
        var baseStations =
            await participants.JoinAllAsync<IBaseStationGrain>(BaseStationRole, mission.BaseStations.Length, _ => outline);
        var grains = new GrainParticipants(participants, uavs, baseStations);
        await grains.JoinNewBlocksAsync(directory);
        return grains;
    }

    public async ValueTask<BlockReport[]> AskClientsAsync(ClientSlotRequest[] requests, ClientDirectory directory)
    {
        if (_blocks.Count < directory.BlockCount)
        {
            await JoinNewBlocksAsync(directory);
        }

        return await _blocks.AskAsync(requests, (grain, stamp, request) => grain.AnswerAsync(stamp, request));
    }

    public async ValueTask<ServerReports> AskServersAsync(UavBriefing[] briefings, Inbox[] baseStationInboxes)
    {
        var askingUavs = _uavs.AskAsync(briefings, (grain, stamp, briefing) => grain.AnswerAsync(stamp, briefing));
        var askingStations = _baseStations.AskAsync(baseStationInboxes, (grain, stamp, inbox) => grain.RankAsync(stamp, inbox));

        // Even if one fails, no call is left in flight when this returns.
        await Task.WhenAll(askingUavs, askingStations);
        var uavReports = await askingUavs;
        var rankings = await askingStations;
        return new ServerReports(uavReports, Array.ConvertAll(rankings, ranking => ranking.Requests));
    }

    public ValueTask<BlockReport[]> FollowUpAsync(FollowUpQuery query)
    {
        var answers = new Task<BlockReport>[_blocks.Count];
        for (var block = 0; block < answers.Length; block++)
        {
            answers[block] = _blocks[block].Grain.FollowUpAsync(_blocks[block].NextStamp(), query);
        }

        return new ValueTask<BlockReport[]>(Task.WhenAll(answers));
    }

    private async Task JoinNewBlocksAsync(ClientDirectory directory)
    {
        var joining = new List<Task<ParticipantHandle<IClientGrain>>>();
        for (var block = _blocks.Count; block < directory.BlockCount; block++)
        {
            joining.Add(_participants.JoinAsync<IClientGrain>(ClientsRole, block, directory.MissionOf(block)));
        }

        _blocks.AddRange(await Task.WhenAll(joining));
    }
}
