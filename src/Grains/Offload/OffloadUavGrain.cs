using Fleet.Contracts;
using Fleet.Contracts.Offload;
using Fleet.Grains.Participants;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;
using Fleet.Storage;
using Orleans.Placement;

namespace Fleet.Grains.Offload;

[GrainType("offload-uav"), RandomPlacement]
internal sealed class OffloadUavGrain(RecordCodec codec) : ParticipantGrain<UavReport>(codec), IOffloadUavGrain
{
    private OffloadPilot _pilot = null!;

    public Task<UavReport> AnswerAsync(CallStamp turn, UavBriefing briefing) => Once(turn, () => _pilot.Answer(briefing));

    protected override void Join(Mission mission, int index, UavReport? saved) =>
        _pilot = new OffloadPilot((OffloadMission)mission, index, saved?.State);

    protected override UavReport Save() => new(_pilot.State, []);
}
