using Fleet.Planning.Missions;
using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload;

/// <summary>An offload mission on one thread with no grains. It passes the same messages, and gives the same result.</summary>
internal sealed class OffloadSimulation(OffloadMission mission)
{
    private readonly Dispatcher _dispatcher = new(mission);
    private readonly List<ClientBlock> _blocks = [];
    private readonly OffloadPilot[] _pilots = [.. mission.Uavs.Select((_, uav) => new OffloadPilot(mission, uav))];

    /// <param name="script">In order of slot.</param>
    /// <param name="record">Takes every slot's frame, unless null.</param>
    public static OffloadResult Run(
        OffloadMission mission, IEnumerable<ScheduledInput> script, Action<OffloadFrame>? record = null,
        CancellationToken cancellation = default)
    {
        var simulation = new OffloadSimulation(mission);
        return ScheduledInput.BySlot(script).Select(inputs =>
        {
            cancellation.ThrowIfCancellationRequested();
            return simulation.Step(inputs, record);
        }).First(result => result is not null)!;
    }

    /// <returns>The result, once there is one.</returns>
    public OffloadResult? Step(IReadOnlyList<MissionInput> inputs, Action<OffloadFrame>? record = null)
    {
        var surveys = _dispatcher.ClientRequests(inputs, new FrameRequest(Record: record is not null, View: false));
        while (_blocks.Count < surveys.Length)
        {
            _blocks.Add(new ClientBlock(_dispatcher.Directory.MissionOf(_blocks.Count)));
        }

        BlockReport[] reports = [.. _blocks.Zip(surveys, (block, survey) => block.Answer(survey))];
        if (record is not null && _dispatcher.LastFrame(reports) is { } frame)
        {
            record(frame);
        }

        UavReport[] uavs = [.. _pilots.Zip(_dispatcher.Briefings(reports), (pilot, briefing) => pilot.Answer(briefing))];
        var recall = _dispatcher.Allocate(
            [.. uavs.Select(uav => uav.Ranked), .. _dispatcher.BaseStationInboxes(reports).Select(inbox => inbox.Rank())]);
        while (recall is not null)
        {
            recall = _dispatcher.Allocate(recall, [.. _blocks.Select(block => block.Answer(recall))]);
        }

        _dispatcher.Settle(reports, uavs);
        return _dispatcher.Result;
    }
}
