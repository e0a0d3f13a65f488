using Fleet.Contracts;
using Fleet.Contracts.Hover;
using Fleet.Grains.Participants;
using Fleet.Planning.Hover;
using Fleet.Planning.Hover.Flying;
using Fleet.Planning.Missions;
using Fleet.Storage;

namespace Fleet.Grains.Hover;

/// <summary>
/// The UAV of a hover mission. It saves nothing: equal missions give equal plans, so after a recovery it plans again.
/// </summary>
[GrainType("hover-uav")]
internal sealed class HoverUavGrain(RecordCodec codec) : SolvingGrain<object>(codec), IHoverUavGrain
{
    private HoverMission _mission = null!;
    private HoverPilot _pilot = null!;

    public async Task<HoverResult?> PlanAsync(CallStamp stamp)
    {
        var mission = _mission;
        var pilot = await SolveOnceAsync(stamp, cancellation =>
        {
            var plan = HoverPlanner.Plan(mission, cancellation);
            return new HoverPilot(mission, plan);
        });
        if (pilot is null)
        {
            return null;
        }

        _pilot = pilot;
        return pilot.Plan;
    }

    public Task<HoverStep> FlyAsync(CallStamp stamp) => Once(stamp, () => _pilot.Fly(stamp.Slot));

    protected override void Join(Mission mission, int index, object? saved) => _mission = (HoverMission)mission;

    protected override object? Save() => null;
}
