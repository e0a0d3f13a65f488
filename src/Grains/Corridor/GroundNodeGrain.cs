using Fleet.Contracts;
using Fleet.Contracts.Corridor;
using Fleet.Grains.Participants;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Flying;
using Fleet.Planning.Missions;
using Fleet.Storage;

namespace Fleet.Grains.Corridor;

/// <summary>
/// Active from its announcement to the end of its upload. In real time it may wait long in between, without a message.
/// </summary>
[GrainType("ground-node"), CollectionAgeLimit(Hours = 6)]
internal sealed class GroundNodeGrain(RecordCodec codec) : ParticipantGrain<NodeState>(codec), IGroundNodeGrain
{
    private GroundNode _node = null!;

    public Task<Announcement> AnnounceAsync(CallStamp turn) => Once(turn, () => _node.Announce());

    public Task<double> UploadAsync(CallStamp turn, NodeContact contact) => Once(turn, () => _node.Upload(contact));

    public Task<NodeState> RewindAsync(CallStamp turn, LostUpload shortfall) => Once(turn, () => _node.Rewind(shortfall));

    protected override void Join(Mission mission, int index, NodeState? saved) =>
        _node = new GroundNode((CorridorMission)mission, index, saved);

    protected override NodeState Save() => _node.State;
}
