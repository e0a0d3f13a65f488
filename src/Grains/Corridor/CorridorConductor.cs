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

/// <summary>Plays the slots of a corridor mission. <see cref="PlayAsync"/> has one whole slot, from top to bottom.</summary>
/// <param name="announcementOrder">Where each node comes into control range, in that order. The UAV is not told.</param>
internal sealed class CorridorConductor(
    CorridorMission mission,
    ParticipantSet participants,
    ParticipantHandle<ICorridorUavGrain> uav,
    ImmutableArray<Announcement> announcementOrder) : Conductor
{
    private readonly OnDemandParticipants<IGroundNodeGrain> _nodes =
        new(participants, "node", index => mission with { Nodes = [mission.Nodes[index]], Skipped = [], Map = null });

    private CorridorTotals _tally = participants.SavedConductorState<CorridorTotals>() ?? new CorridorTotals(0, 0);

    // These two are null until the epoch's first plan and first frame.
    private int? _slots;
    private double? _spentJ;
    private int _missedNodes;

    public override int? Slots => _slots;

    public override UavUse[] UavUses => [new UavUse(_tally.DrainedJ) { TakeOffJ = TakeOffJ }];

    public override int MissedNodes => _missedNodes;

    public override MissionReading Reading => new(_spentJ ?? _tally.DrainedJ);

    /// <summary>The charge at take-off, or null for a battery that never runs out.</summary>
    private double? TakeOffJ => mission.BatteryWh * Energy.JPerWh;

    /// <summary>Where the next node comes into control range, or null once all have announced themselves.</summary>
    private double? NextNodeM =>
        _tally.HeardCount < announcementOrder.Length ? announcementOrder[_tally.HeardCount].PositionM : null;

    public static async Task<CorridorConductor> JoinAsync(CorridorMission mission, ParticipantSet participants)
    {
        var announcementOrder = await Task.Run(() => Announcement.AllOf(mission));
        var uav = await participants.JoinAsync<ICorridorUavGrain>("uav", 0, mission);
        return new CorridorConductor(mission, participants, uav, announcementOrder);
    }

    public override object Save() => _tally;

    public override async Task<SlotOutcome> PlayAsync(
        IReadOnlyList<MissionInput> inputs, FrameRequest frameRequest, CancellationToken cancellation)
    {
        // The UAV runs the scheduler before its first slot, and again if a report from outside puts it off its plan.
        if (_slots is null || inputs.Count > 0)
        {
            await PlanAsync(CorridorInput.LatestOf(inputs), announcements: [], cancellation);
        }

        // It flies, and takes uploads. Wherever nodes come into control range, they announce themselves and it may re-plan.
        var step = await FlyAsync(cancellation);
        while (step.HasReachedNode)
        {
            var announcements = await CollectAnnouncementsAsync(cancellation);
            await PlanAsync(report: null, announcements, cancellation);
            step = await FlyAsync(cancellation);
        }

        // At the end of the corridor, what it flew is the result, provided that the nodes' upload time agrees with it.
        CorridorResult? result = null;
        if (_slots is { } slots && participants.Slot + 1 >= slots)
        {
            result = await uav.SolveAsync((grain, stamp) => grain.FinishAsync(stamp, _tally.ReceivedS), cancellation);
        }

        var frame = step.Frame!;
        _spentJ = frame.EnergyJ;
        _tally = _tally with { DrainedJ = DrainedJ(frame) };
        return new SlotOutcome(frameRequest.Record ? frame : null, frame, result);
    }

    // The battery's level follows the UAV's reports, so where it is known it outranks the model's energy.
    private double DrainedJ(CorridorFrame frame)
    {
        if (TakeOffJ is { } takeOffJ && frame.BatteryJ is { } batteryJ)
        {
            return takeOffJ - batteryJ;
        }

        return frame.EnergyJ;
    }

    // Runs the UAV's scheduler. Nodes then mark as unsent what the UAV did not receive, and those it is done with leave.
    private async Task PlanAsync(CorridorInput? report, Announcement[] announcements, CancellationToken cancellation)
    {
        var outlook = await uav.SolveAsync((grain, stamp) => grain.PlanAsync(stamp, report, announcements), cancellation);
        _slots = outlook.SlotCount;
        _missedNodes = outlook.MissedCount;
        foreach (var lostUpload in outlook.LostUploads)
        {
            await _nodes.UpdateAsync(lostUpload.NodeIndex, (grain, stamp) => grain.RewindAsync(stamp, lostUpload));
            _tally = _tally with { ReceivedS = _tally.ReceivedS - lostUpload.LostS };
        }

        await Task.WhenAll(outlook.ReleasedNodes.Select(_nodes.DismissAsync));
    }

    // Flies to the end of the slot or to the next announcement, and has the nodes on the way upload.
    private async Task<CorridorStep> FlyAsync(CancellationToken cancellation)
    {
        var step = await uav.Grain.FlyAsync(uav.NextStamp(), NextNodeM);
        foreach (var contact in step.Contacts)
        {
            cancellation.ThrowIfCancellationRequested();
            var sentS = await _nodes.UpdateAsync(contact.NodeIndex, (grain, stamp) => grain.UploadAsync(stamp, contact));
            _tally = _tally with { ReceivedS = _tally.ReceivedS + sentS };
            if (contact.IsLast)
            {
                await _nodes.DismissAsync(contact.NodeIndex);
            }
        }

        return step;
    }

    // Asks the next node, and every other that comes into control range at the same place.
    private async Task<Announcement[]> CollectAnnouncementsAsync(CancellationToken cancellation)
    {
        var announcements = new List<Announcement>();
        var hereM = NextNodeM;
        while (NextNodeM == hereM)
        {
            cancellation.ThrowIfCancellationRequested();
            var nodeIndex = announcementOrder[_tally.HeardCount].NodeIndex;
            announcements.Add(await _nodes.QueryAsync(nodeIndex, (grain, stamp) => grain.AnnounceAsync(stamp)));
            _tally = _tally with { HeardCount = _tally.HeardCount + 1 };
        }

        return [.. announcements];
    }
}
