using Fleet.Contracts;
using Fleet.Planning.Missions;

namespace Fleet.Grains.Participants;

/// <summary>
/// Participants of whom few are needed at a time, such as ground nodes. Each joins when it is first called, so slots,
/// checkpoints and recoveries cost nothing for the others.
/// </summary>
/// <param name="missionOf">Gives as much of the mission as the participant with an index needs.</param>
internal sealed class OnDemandParticipants<TGrain>(ParticipantSet participants, string role, Func<int, Mission> missionOf)
    where TGrain : IParticipantGrain
{
    private readonly Dictionary<int, ParticipantHandle<TGrain>> _joined = [];

    /// <summary>Makes a call that leaves the participant as it was.</summary>
    public async Task<TAnswer> QueryAsync<TAnswer>(int index, Func<TGrain, CallStamp, Task<TAnswer>> call)
    {
        var handle = await EnsureJoinedAsync(index);
        return await call(handle.Grain, handle.NextStamp());
    }

    /// <summary>Makes a call that changes the participant. Checkpoints hold the participant from then on.</summary>
    public async Task<TAnswer> UpdateAsync<TAnswer>(int index, Func<TGrain, CallStamp, Task<TAnswer>> call)
    {
        var handle = await EnsureJoinedAsync(index);
        handle.IsCheckpointed = true;
        return await call(handle.Grain, handle.NextStamp());
    }

    /// <summary>Drops a participant from later checkpoints, and has its grain leave if it has joined.</summary>
    public Task DismissAsync(int index)
    {
        participants.DropSavedState(role, index);
        if (!_joined.Remove(index, out var handle))
        {
            return Task.CompletedTask;
        }

        return participants.DismissAsync(handle);
    }

    private async ValueTask<ParticipantHandle<TGrain>> EnsureJoinedAsync(int index)
    {
        if (_joined.TryGetValue(index, out var handle))
        {
            return handle;
        }

        var wasCheckpointed = participants.HasSavedState(role, index);
        handle = await participants.JoinAsync<TGrain>(role, index, missionOf(index));
        handle.IsCheckpointed = wasCheckpointed;
        _joined[index] = handle;
        return handle;
    }
}
