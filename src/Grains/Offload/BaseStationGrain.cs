using Fleet.Contracts;
using Fleet.Contracts.Offload;
using Fleet.Grains.Participants;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload.Flying;
using Fleet.Storage;
using Orleans.Placement;

namespace Fleet.Grains.Offload;

/// <summary>Ranks the requests that all blocks send to one base station. It remembers nothing from slot to slot.</summary>
[GrainType("base-station"), RandomPlacement]
internal sealed class BaseStationGrain(RecordCodec codec) : ParticipantGrain<object>(codec), IBaseStationGrain
{
    public Task<Ranking> RankAsync(CallStamp stamp, Inbox inbox) => Once(stamp, () => new Ranking(inbox.Rank()));

    protected override void Join(Mission mission, int index, object? saved)
    {
    }

    protected override object? Save() => null;
}
