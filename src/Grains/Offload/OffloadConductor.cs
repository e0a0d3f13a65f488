using Fleet.Contracts.Offload;
using Fleet.Grains.Missions;
using Fleet.Grains.Participants;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Grains.Offload;

/// <summary>One slot of an offload mission, from top to bottom.</summary>
internal sealed class OffloadConductor(
    OffloadMission mission,
    Dispatcher dispatcher,
    Part<IClientGrain>[] clients,
    Part<IOffloadUavGrain>[] uavs,
    Part<IBaseStationGrain>[] baseStations) : Conductor
{
    public override int? Slots => mission.Slots;

    public static async Task<OffloadConductor> JoinAsync(OffloadMission mission, Stage stage)
    {
        var forServers = mission.WithoutClients();
        return new OffloadConductor(
            mission,
            new Dispatcher(mission, stage.Saved<DispatcherState>()),
            await stage.JoinAllAsync<IClientGrain>("clients", mission.BlockCount, mission.ForBlock),
            await stage.JoinAllAsync<IOffloadUavGrain>("uav", mission.Uavs.Length, _ => forServers),
            await stage.JoinAllAsync<IBaseStationGrain>("base-station", mission.BaseStations.Length, _ => forServers));
    }

    public override object Save() => dispatcher.State;

    public override async Task<SlotOutcome> PlayAsync(IReadOnlyList<MissionInput> inputs, bool recorded, CancellationToken cancellation)
    {
        // Clients apply the last grants, move, and answer with position updates and offload requests.
        var blocks = await clients.AskAsync(dispatcher.Surveys(inputs, recorded), (grain, turn, survey) => grain.AnswerAsync(turn, survey));
        var frame = recorded ? dispatcher.LastFrame(blocks) : null;

        // Each UAV plans its motion and ranks its requests, while each base station ranks its own.
        var flown = uavs.AskAsync(dispatcher.Briefings(blocks), (grain, turn, briefing) => grain.AnswerAsync(turn, briefing));
        var ranked = baseStations.AskAsync(dispatcher.BaseStationInboxes(blocks), (grain, turn, inbox) => grain.RankAsync(turn, inbox));
        await Task.WhenAll(flown, ranked);

        // The mission gives each client at most one server, keeps the UAVs apart, and issues the grants.
        dispatcher.Settle(blocks, await flown, Array.ConvertAll(await ranked, ranking => ranking.Requests));
        return new SlotOutcome(frame, dispatcher.Result);
    }
}
