using Fleet.Contracts;
using Fleet.Planning.Missions;

namespace Fleet.Grains.Participants;

/// <summary>
/// Participants of whom few are needed at a time, such as ground nodes. Each joins when it is first spoken to, so slots,
/// checkpoints and recoveries cost nothing for the others.
/// </summary>
/// <param name="missionOf">As much of the mission as one of them needs.</param>
internal sealed class OnDemandParticipants<TGrain>(ParticipantSet stage, string role, Func<int, Mission> missionOf)
    where TGrain : IParticipantGrain
{
    private readonly Dictionary<int, ParticipantHandle<TGrain>> _joined = [];

    /// <summary>Sends a message that leaves the participant as it was.</summary>
    public async Task<TAnswer> AskAsync<TAnswer>(int index, Func<TGrain, CallStamp, Task<TAnswer>> ask)
    {
        var part = await JoinedAsync(index);
        return await ask(part.Grain, part.NextStamp());
    }

    /// <summary>Sends a message that changes the participant, which checkpoints hold from then on.</summary>
    public async Task<TAnswer> TellAsync<TAnswer>(int index, Func<TGrain, CallStamp, Task<TAnswer>> tell)
    {
        (await JoinedAsync(index)).IsSaved = true;
        return await AskAsync(index, tell);
    }

    public Task DismissAsync(int index)
    {
        stage.Forget(role, index);
        return _joined.Remove(index, out var part) ? stage.DismissAsync(part) : Task.CompletedTask;
    }

    private async ValueTask<ParticipantHandle<TGrain>> JoinedAsync(int index)
    {
        if (!_joined.TryGetValue(index, out var part))
        {
            var wasSaved = stage.Holds(role, index);
            part = _joined[index] = await stage.JoinAsync<TGrain>(role, index, missionOf(index));
            part.IsSaved = wasSaved;
        }

        return part;
    }
}
