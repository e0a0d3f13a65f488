using Fleet.Contracts;
using Fleet.Contracts.Corridor;
using Fleet.Grains.Participants;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Flying;
using Fleet.Planning.Missions;
using Fleet.Storage;

namespace Fleet.Grains.Corridor;

[GrainType("corridor-uav")]
internal sealed class CorridorUavGrain(RecordCodec codec) : SolvingGrain<CorridorPilotState>(codec), ICorridorUavGrain
{
    private CorridorPilot _pilot = null!;

    public Task<CorridorOutlook?> PlanAsync(CallStamp turn, CorridorInput? report, Announcement[] heard)
    {
        var pilot = _pilot;
        return SolveOnceAsync(turn, cancellation => pilot.Plan(turn.Slot, report, heard, cancellation));
    }

    public Task<CorridorStep> FlyAsync(CallStamp turn, double? nextNodeM) =>
        Once(turn, () => _pilot.Fly(turn.Slot, nextNodeM));

    public Task<CorridorResult?> FinishAsync(CallStamp turn, double receivedS)
    {
        var pilot = _pilot;
        return SolveOnceAsync(turn, _ => pilot.Finish(receivedS));
    }

    protected override void Join(Mission mission, int index, CorridorPilotState? saved) =>
        _pilot = new CorridorPilot((CorridorMission)mission, saved);

    protected override CorridorPilotState Save() => _pilot.State;
}
