using Fleet.Contracts;
using Fleet.Contracts.Offload;
using Fleet.Grains.Participants;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Clients;
using Fleet.Storage;
using Orleans.Placement;

namespace Fleet.Grains.Offload;

/// <summary>A block of clients. One grain for each would stop near 30,000 clients on the cost of the calls alone.</summary>
[GrainType("clients"), RandomPlacement]
internal sealed class ClientGrain(RecordCodec codec) : ParticipantGrain<ClientBlockState>(codec), IClientGrain
{
    private ClientBlock _block = null!;

    public Task<BlockReport> AnswerAsync(CallStamp stamp, ClientSlotRequest request) => Once(stamp, () => _block.Answer(request));

    public Task<BlockReport> FollowUpAsync(CallStamp stamp, FollowUpQuery query) => Once(stamp, () => _block.Answer(query));

    protected override void Join(Mission mission, int index, ClientBlockState? saved) =>
        _block = new ClientBlock((OffloadMission)mission, saved);

    protected override ClientBlockState Save() => _block.Save();
}
