using Fleet.Contracts;
using Fleet.Contracts.Corridor;
using Fleet.Grains.Participants;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Flying;
using Fleet.Planning.Missions;
using Fleet.Storage;

namespace Fleet.Grains.Corridor;

/// <summary>The UAV of a corridor mission: a <see cref="CorridorPilot"/> whose solves run off the grain's scheduler.</summary>
[GrainType("corridor-uav")]
internal sealed class CorridorUavGrain(RecordCodec codec) : SolvingGrain<CorridorPilotState>(codec), ICorridorUavGrain
{
    private CorridorPilot _pilot = null!;

    public Task<CorridorOutlook?> PlanAsync(CallStamp stamp, CorridorInput? report, Announcement[] announcements)
    {
        var pilot = _pilot;
        return SolveOnceAsync(stamp, cancellation => pilot.Plan(stamp.Slot, report, announcements, cancellation));
    }

    public Task<CorridorStep> FlyAsync(CallStamp stamp, double? nextNodeM) =>
        Once(stamp, () => _pilot.Fly(stamp.Slot, nextNodeM));

    public Task<CorridorResult?> FinishAsync(CallStamp stamp, double receivedS)
    {
        var pilot = _pilot;
        return SolveOnceAsync(stamp, _ => pilot.Finish(receivedS));
    }

    protected override void Join(Mission mission, int index, CorridorPilotState? saved) =>
        _pilot = new CorridorPilot((CorridorMission)mission, saved);

    protected override CorridorPilotState Save() => _pilot.State;
}
