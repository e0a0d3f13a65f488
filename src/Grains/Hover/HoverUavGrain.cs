using Fleet.Contracts;
using Fleet.Contracts.Hover;
using Fleet.Grains.Participants;
using Fleet.Planning.Hover;
using Fleet.Planning.Hover.Flying;
using Fleet.Planning.Missions;
using Fleet.Storage;

namespace Fleet.Grains.Hover;

/// <summary>It saves nothing: equal missions give equal plans, so after a recovery it plans again.</summary>
[GrainType("hover-uav")]
internal sealed class HoverUavGrain(RecordCodec codec) : SolvingGrain<object>(codec), IHoverUavGrain
{
    private HoverMission _mission = null!;
    private HoverPilot _pilot = null!;

    public async Task<HoverResult?> PlanAsync(CallStamp turn)
    {
        var mission = _mission;
        var pilot = await SolveOnceAsync(turn, cancellation => new HoverPilot(mission, HoverPlanner.Plan(mission, cancellation)));
        return pilot is null ? null : (_pilot = pilot).Plan;
    }

    public Task<HoverStep> FlyAsync(CallStamp turn) => Once(turn, () => _pilot.Fly(turn.Slot));

    protected override void Join(Mission mission, int index, object? saved) => _mission = (HoverMission)mission;

    protected override object? Save() => null;
}
