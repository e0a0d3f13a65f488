using Fleet.Contracts.Offload;
using Fleet.Grains.Missions;
using Fleet.Grains.Participants;
using Fleet.Grains.Telemetry;
using Fleet.Planning.Fleets;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Grains.Offload;

/// <summary>One slot of an offload mission, from top to bottom.</summary>
internal sealed class OffloadConductor(
    OffloadMission mission, ParticipantSet stage, ParticipantHandle<IOffloadUavGrain>[] uavs, ParticipantHandle<IBaseStationGrain>[] baseStations) : Conductor
{
    private readonly Dispatcher _dispatcher = new(mission, stage.Saved<DispatcherState>());
    private readonly List<ParticipantHandle<IClientGrain>> _clients = [];
    private readonly bool _restored = stage.Slot > 0;

    public override int? Slots => mission.Slots;

    public override UavUse[] UavUses =>
    [
        .. _dispatcher.State.Uavs.Zip(mission.Uavs, (state, uav) =>
            new UavUse(state.DrainedJ, state.Phase == UavPhase.Lost) { TakeOffJ = uav.BatteryJ, Name = uav.Id }),
    ];

    public override MissionReading Reading => Ledger.Reading;

    private OffloadCounters Ledger => field ??= new OffloadCounters(_dispatcher, _restored);

    public static async Task<OffloadConductor> JoinAsync(OffloadMission mission, ParticipantSet stage)
    {
        var outline = mission.Outline();
        var conductor = new OffloadConductor(
            mission,
            stage,
            await stage.JoinAllAsync<IOffloadUavGrain>("uav", mission.Uavs.Length, _ => outline),
            await stage.JoinAllAsync<IBaseStationGrain>("base-station", mission.BaseStations.Length, _ => outline));
        await conductor.JoinNewBlocksAsync();
        return conductor;
    }

    public override object Save() => _dispatcher.Save();

    public override string? Problem(MissionInput input) =>
        input is LiveReport report && !_dispatcher.Directory.HasRoomFor(report)
            ? $"A mission takes at most {ClientDirectory.MaxOutsideClients:N0} outside clients."
            : null;

    public override async Task<SlotOutcome> PlayAsync(
        IReadOnlyList<MissionInput> inputs, FrameRequest wish, CancellationToken cancellation)
    {
        // Clients apply the last grants, move, and answer with position updates and offload requests.
        var surveys = _dispatcher.ClientRequests(inputs, Ledger.Widen(wish));
        await JoinNewBlocksAsync();
        var blocks = await _clients.AskAsync(surveys, (grain, turn, survey) => grain.AnswerAsync(turn, survey));
        var record = wish.Record ? _dispatcher.LastFrame(blocks) : null;

        // Each UAV plans its motion and ranks its requests, while each base station ranks its own.
        var flown = uavs.AskAsync(_dispatcher.Briefings(blocks), (grain, turn, briefing) => grain.AnswerAsync(turn, briefing));
        var ranked = baseStations.AskAsync(
            _dispatcher.BaseStationInboxes(blocks), (grain, turn, inbox) => grain.RankAsync(turn, inbox));
        await Task.WhenAll(flown, ranked);

        // The mission gives each client at most one server. Seldom, a server finds all its best taken, and hears more.
        var recall = _dispatcher.Allocate(
            [.. (await flown).Select(uav => uav.Ranked), .. (await ranked).Select(ranking => ranking.Requests)]);
        while (recall is not null)
        {
            var more = await Task.WhenAll(_clients.Select(block => block.Grain.FollowUpAsync(block.NextStamp(), recall)));
            recall = _dispatcher.Allocate(recall, more);
        }

        // It issues the grants, and keeps the UAVs apart.
        _dispatcher.Settle(blocks, await flown);
        var requests = (await flown).Sum(uav => uav.Ranked.Length) + (await ranked).Sum(station => station.Requests.Length);
        Ledger.Enter(inputs, wish, blocks, requests);
        var result = _dispatcher.Result;
        return new SlotOutcome(record, wish.View && result is null ? OffloadView.Of(_dispatcher, blocks) : null, result);
    }

    private async ValueTask JoinNewBlocksAsync()
    {
        var roster = _dispatcher.Directory;
        if (_clients.Count < roster.BlockCount)
        {
            _clients.AddRange(await Task.WhenAll(Enumerable.Range(_clients.Count, roster.BlockCount - _clients.Count)
                .Select(block => stage.JoinAsync<IClientGrain>("clients", block, roster.MissionOf(block)))));
        }
    }
}
