using Fleet.Contracts;
using Fleet.Contracts.Offload;
using Fleet.Grains.Participants;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;
using Fleet.Storage;
using Orleans.Placement;

namespace Fleet.Grains.Offload;

/// <summary>One UAV of an offload mission, as a shell over its <see cref="OffloadPilot"/>.</summary>
[GrainType("offload-uav"), RandomPlacement]
internal sealed class OffloadUavGrain(RecordCodec codec) : ParticipantGrain<UavReport>(codec), IOffloadUavGrain
{
    private OffloadPilot _pilot = null!;

    public Task<UavReport> AnswerAsync(CallStamp stamp, UavBriefing briefing) => Once(stamp, () => _pilot.Answer(briefing));

    protected override void Join(Mission mission, int index, UavReport? saved) =>
        _pilot = new OffloadPilot((OffloadMission)mission, index, saved?.State);

    // A checkpoint stores the state as a report without requests.
    protected override UavReport Save() => new(_pilot.State, []);
}
