using Fleet.Contracts;
using Fleet.Planning.Missions;
using Fleet.Storage;
using Orleans.Runtime.Placement;

namespace Fleet.Grains.Participants;

/// <summary>One epoch's participants, as the mission sees them. It stamps their turns, and gathers their checkpoints.</summary>
/// <param name="home">The silo on which new participants start, or null to spread them.</param>
internal sealed class ParticipantSet(IGrainFactory grains, RecordCodec codec, Lease lease, Checkpoint checkpoint, SiloAddress? home)
{
    private const string ConductorPart = "conductor";

    private readonly Dictionary<string, ParticipantHandle> _cast = [];

    // A part is dropped from here when it joins, and carried into the next checkpoint if it has not by then.
    private readonly Dictionary<string, byte[]> _saved = new(checkpoint.Parts);

    /// <summary>The slot being played, or between slots the next one.</summary>
    public int Slot { get; set; } = checkpoint.Slot;

    /// <summary>What the conductor saved, or null at the mission's start.</summary>
    public T? Saved<T>()
        where T : class => _saved.TryGetValue(ConductorPart, out var saved) ? (T)codec.Decode<object>(saved) : null;

    /// <summary>Brings in a participant, as it was in the checkpoint if it is there.</summary>
    /// <param name="mission">As much of the mission as the participant needs.</param>
    public async Task<ParticipantHandle<TGrain>> JoinAsync<TGrain>(string role, int index, Mission mission)
        where TGrain : IParticipantGrain
    {
        var name = NameOf(role, index);
        var part = new ParticipantHandle<TGrain>(this, name, grains.GetGrain<TGrain>($"{lease.MissionId}/{name}"), lease.Epoch);
        _cast.Add(name, part);
        _saved.Remove(name, out var saved);
        if (home is not null)
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, home);
        }

        await part.Grain.JoinAsync(part.NextStamp(), mission, index, saved);
        return part;
    }

    public Task<ParticipantHandle<TGrain>[]> JoinAllAsync<TGrain>(string role, int count, Func<int, Mission> mission)
        where TGrain : IParticipantGrain =>
            Task.WhenAll(Enumerable.Range(0, count).Select(index => JoinAsync<TGrain>(role, index, mission(index))));

    /// <summary>Whether the checkpoint has a participant that has not joined yet.</summary>
    public bool Holds(string role, int index) => _saved.ContainsKey(NameOf(role, index));

    /// <summary>Drops such a participant from later checkpoints.</summary>
    public void Forget(string role, int index) => _saved.Remove(NameOf(role, index));

    public async Task<Checkpoint> SaveAsync(object conductorState)
    {
        var parts = new Dictionary<string, byte[]>(_saved) { [ConductorPart] = codec.Encode(conductorState) };
        var changed = _cast.Values.Where(part => part.IsSaved).ToList();
        var snapshots = await Task.WhenAll(changed.Select(part => part.Participant.SaveAsync(part.NextStamp())));
        foreach (var (part, snapshot) in changed.Zip(snapshots))
        {
            parts[part.Name] = snapshot.Bytes;
        }

        return new Checkpoint(Slot, parts);
    }

    /// <summary>Lets a participant go for good. It never throws: one that is missed is collected when idle.</summary>
    public async Task DismissAsync(ParticipantHandle part)
    {
        _cast.Remove(part.Name);
        await part.Participant.LeaveAsync(lease.Epoch).Quietly();
    }

    public Task DismissAllAsync() => Task.WhenAll(_cast.Values.ToArray().Select(DismissAsync));

    private static string NameOf(string role, int index) => $"{role}/{index}";
}
