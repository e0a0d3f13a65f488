using Fleet.Contracts;
using Fleet.Contracts.Corridor;
using Fleet.Grains.Participants;
using Fleet.Planning.Corridor;
using Fleet.Planning.Corridor.Flying;
using Fleet.Planning.Missions;
using Fleet.Storage;

namespace Fleet.Grains.Corridor;

/// <summary>
/// A ground node of a corridor mission. It is active from its announcement to the end of its upload. In real time it may get
/// no call for hours in between, so Orleans is told not to collect it early.
/// </summary>
[GrainType("ground-node"), CollectionAgeLimit(Hours = 6)]
internal sealed class GroundNodeGrain(RecordCodec codec) : ParticipantGrain<NodeState>(codec), IGroundNodeGrain
{
    private GroundNode _node = null!;

    public Task<Announcement> AnnounceAsync(CallStamp stamp) => Once(stamp, () => _node.Announce());

    public Task<double> UploadAsync(CallStamp stamp, NodeContact contact) => Once(stamp, () => _node.Upload(contact));

    public Task<NodeState> RewindAsync(CallStamp stamp, LostUpload lostUpload) => Once(stamp, () => _node.Rewind(lostUpload));

    protected override void Join(Mission mission, int index, NodeState? saved) =>
        _node = new GroundNode((CorridorMission)mission, index, saved);

    protected override NodeState Save() => _node.State;
}
