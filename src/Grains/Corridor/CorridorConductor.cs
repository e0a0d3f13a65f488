using System.Collections.Immutable;
using Fleet.Contracts.Corridor;
using Fleet.Grains.Missions;
using Fleet.Grains.Participants;
using Fleet.Grains.Telemetry;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Flying;
using Fleet.Planning.Fleets;
using Fleet.Planning.Flight;
using Fleet.Planning.Missions;

namespace Fleet.Grains.Corridor;

/// <summary>One slot of a corridor mission, from top to bottom.</summary>
/// <param name="earshot">Where each node comes into control range, in that order. The UAV is not told.</param>
internal sealed class CorridorConductor(
    CorridorMission mission, ParticipantSet stage, ParticipantHandle<ICorridorUavGrain> uav, ImmutableArray<Announcement> earshot) : Conductor
{
    private readonly OnDemandParticipants<IGroundNodeGrain> _nodes =
        new(stage, "node", index => mission with { Nodes = [mission.Nodes[index]], Skipped = [], Map = null });
    private CorridorTally _tally = stage.Saved<CorridorTally>() ?? new CorridorTally(0, 0);
    private int? _slots;
    private double? _spentJ;
    private int _missedNodes;

    public override int? Slots => _slots;

    public override UavUse[] UavUses => [new UavUse(_tally.DrainedJ) { TakeOffJ = mission.BatteryWh * Energy.JPerWh }];

    public override int MissedNodes => _missedNodes;

    public override MissionReading Reading => new(_spentJ ?? _tally.DrainedJ);

    private double? NextNodeM => _tally.HeardCount < earshot.Length ? earshot[_tally.HeardCount].PositionM : null;

    public static async Task<CorridorConductor> JoinAsync(CorridorMission mission, ParticipantSet stage)
    {
        var earshot = await Task.Run(() => Announcement.AllOf(mission));
        return new CorridorConductor(mission, stage, await stage.JoinAsync<ICorridorUavGrain>("uav", 0, mission), earshot);
    }

    public override object Save() => _tally;

    public override async Task<SlotOutcome> PlayAsync(
        IReadOnlyList<MissionInput> inputs, FrameRequest wish, CancellationToken cancellation)
    {
        // The UAV runs the scheduler before its first slot, and again if a report from outside puts it off its plan.
        if (_slots is null || inputs.Count > 0)
        {
            await PlanAsync(CorridorInput.LatestOf(inputs), [], cancellation);
        }

        // It flies, and takes uploads. Wherever nodes come into control range, they announce themselves and it may re-plan.
        CorridorStep step;
        while ((step = await FlyAsync(cancellation)).HasReachedNode)
        {
            await PlanAsync(null, await AnnounceAsync(cancellation), cancellation);
        }

        // At the end of the corridor, what it flew is the result if the nodes bear it out.
        var result = stage.Slot + 1 >= _slots
            ? await uav.SolveAsync((grain, turn) => grain.FinishAsync(turn, _tally.ReceivedS), cancellation)
            : null;
        var frame = step.Frame!;
        _spentJ = frame.EnergyJ;
        _tally = _tally with { DrainedJ = (mission.BatteryWh * Energy.JPerWh) - frame.BatteryJ ?? frame.EnergyJ };
        return new SlotOutcome(wish.Record ? frame : null, frame, result);
    }

    private async Task PlanAsync(CorridorInput? report, Announcement[] heard, CancellationToken cancellation)
    {
        var outlook = await uav.SolveAsync((grain, turn) => grain.PlanAsync(turn, report, heard), cancellation);
        (_slots, _missedNodes) = (outlook.Slots, outlook.MissedNodes);
        foreach (var shortfall in outlook.Shortfalls)
        {
            await _nodes.TellAsync(shortfall.NodeIndex, (grain, turn) => grain.RewindAsync(turn, shortfall));
            _tally = _tally with { ReceivedS = _tally.ReceivedS - shortfall.LostS };
        }

        await Task.WhenAll(outlook.Released.Select(_nodes.DismissAsync));
    }

    private async Task<CorridorStep> FlyAsync(CancellationToken cancellation)
    {
        var step = await uav.Grain.FlyAsync(uav.NextStamp(), NextNodeM);
        foreach (var contact in step.Contacts)
        {
            cancellation.ThrowIfCancellationRequested();
            var sentS = await _nodes.TellAsync(contact.NodeIndex, (grain, turn) => grain.UploadAsync(turn, contact));
            _tally = _tally with { ReceivedS = _tally.ReceivedS + sentS };
            if (contact.IsLast)
            {
                await _nodes.DismissAsync(contact.NodeIndex);
            }
        }

        return step;
    }

    private async Task<Announcement[]> AnnounceAsync(CancellationToken cancellation)
    {
        var heard = new List<Announcement>();
        for (var hereM = NextNodeM; NextNodeM == hereM; _tally = _tally with { HeardCount = _tally.HeardCount + 1 })
        {
            cancellation.ThrowIfCancellationRequested();
            heard.Add(await _nodes.AskAsync(earshot[_tally.HeardCount].NodeIndex, (grain, turn) => grain.AnnounceAsync(turn)));
        }

        return [.. heard];
    }
}
