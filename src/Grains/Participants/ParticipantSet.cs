using Fleet.Contracts;
using Fleet.Planning.Missions;
using Fleet.Storage;
using Orleans.Runtime.Placement;

namespace Fleet.Grains.Participants;

/// <summary>
/// One epoch's participants, as the mission sees them. It restores them from a checkpoint as they join, and gathers the
/// next checkpoints from them.
/// </summary>
/// <param name="preferredSilo">The silo on which new participants start, or null to spread them.</param>
internal sealed class ParticipantSet(
    IGrainFactory grains, RecordCodec codec, Lease lease, Checkpoint checkpoint, SiloAddress? preferredSilo)
{
    private const string ConductorPart = "conductor";

    private readonly Dictionary<string, ParticipantHandle> _joined = [];

    // A participant's state is dropped from here when it joins. Until then it is carried into every new checkpoint.
    private readonly Dictionary<string, byte[]> _savedStates = new(checkpoint.Parts);

    /// <summary>The slot being played, or between slots the next one.</summary>
    public int Slot { get; set; } = checkpoint.Slot;

    /// <summary>Returns what the conductor saved in the epoch's checkpoint, or null at the mission's start.</summary>
    public T? SavedConductorState<T>()
        where T : class => _savedStates.TryGetValue(ConductorPart, out var saved) ? (T)codec.Decode<object>(saved) : null;

    /// <summary>Has a participant join, with its state from the checkpoint if it is there.</summary>
    /// <param name="role">Part of the grain's key and of its name in checkpoints, so it must never change.</param>
    /// <param name="mission">As much of the mission as the participant needs.</param>
    public async Task<ParticipantHandle<TGrain>> JoinAsync<TGrain>(string role, int index, Mission mission)
        where TGrain : IParticipantGrain
    {
        var name = NameOf(role, index);
        var grain = grains.GetGrain<TGrain>($"{lease.MissionId}/{name}");
        var handle = new ParticipantHandle<TGrain>(this, name, grain, lease.Epoch);
        _joined.Add(name, handle);
        _savedStates.Remove(name, out var saved);
        if (preferredSilo is not null)
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, preferredSilo);
        }

        await grain.JoinAsync(handle.NextStamp(), mission, index, saved);
        return handle;
    }

    /// <summary>Has all participants of a role join at once, and returns them in order of index.</summary>
    public Task<ParticipantHandle<TGrain>[]> JoinAllAsync<TGrain>(string role, int count, Func<int, Mission> missionOf)
        where TGrain : IParticipantGrain
    {
        var joins = Enumerable.Range(0, count).Select(index => JoinAsync<TGrain>(role, index, missionOf(index)));
        return Task.WhenAll(joins);
    }

    /// <summary>Whether the checkpoint holds a participant that has not joined yet.</summary>
    public bool HasSavedState(string role, int index) => _savedStates.ContainsKey(NameOf(role, index));

    /// <summary>Leaves a participant that has not joined out of later checkpoints.</summary>
    public void DropSavedState(string role, int index) => _savedStates.Remove(NameOf(role, index));

    /// <summary>Collects the state of the conductor and the participants. Call it only between two slots.</summary>
    public async Task<Checkpoint> GatherCheckpointAsync(object conductorState)
    {
        var parts = new Dictionary<string, byte[]>(_savedStates) { [ConductorPart] = codec.Encode(conductorState) };
        var handles = _joined.Values.Where(handle => handle.IsCheckpointed).ToList();
        var snapshots = await Task.WhenAll(handles.Select(handle => handle.Participant.SaveAsync(handle.NextStamp())));
        foreach (var (handle, snapshot) in handles.Zip(snapshots))
        {
            parts[handle.Name] = snapshot.Bytes;
        }

        return new Checkpoint(Slot, parts);
    }

    /// <summary>Has a participant leave. It never throws: Orleans collects a grain that misses the call once it idles.</summary>
    public async Task DismissAsync(ParticipantHandle handle)
    {
        _joined.Remove(handle.Name);
        await handle.Participant.LeaveAsync(lease.Epoch).SuppressThrowing();
    }

    public Task DismissAllAsync()
    {
        // Dismissing changes the dictionary, so the handles are copied first.
        var handles = _joined.Values.ToArray();
        return Task.WhenAll(handles.Select(DismissAsync));
    }

    private static string NameOf(string role, int index) => $"{role}/{index}";
}
