using Fleet.Contracts;

namespace Fleet.Grains.Participants;

/// <summary>The mission's reference to one participant in one epoch. It numbers the calls to that participant.</summary>
internal abstract class ParticipantHandle(ParticipantSet participants, string name, long epoch)
{
    private long _nextCall;

    /// <summary>The participant's role and index, such as <c>uav/0</c>. It also names its part of a checkpoint.</summary>
    public string Name => name;

    /// <summary>Whether checkpoints hold the participant. They need not while it is as it would be on joining anew.</summary>
    public bool IsCheckpointed { get; set; } = true;

    /// <summary>The grain, for the calls that every participant takes.</summary>
    public abstract IParticipantGrain Participant { get; }

    /// <summary>Returns the stamp for the next call. Use every stamp, and wait for each answer before the next call.</summary>
    public CallStamp NextStamp()
    {
        var stamp = new CallStamp(epoch, participants.Slot, _nextCall);
        _nextCall++;
        return stamp;
    }
}

/// <summary>A <see cref="ParticipantHandle"/> that knows its grain's interface.</summary>
internal sealed class ParticipantHandle<TGrain>(ParticipantSet participants, string name, TGrain grain, long epoch)
    : ParticipantHandle(participants, name, epoch)
    where TGrain : IParticipantGrain
{
    public TGrain Grain => grain;

    public override IParticipantGrain Participant => grain;
}

/// <summary>The patterns in which a mission calls its participants.</summary>
internal static class ParticipantHandles
{
    /// <summary>Sends each participant its message, all at once, and gathers the answers in the same order.</summary>
    public static Task<TAnswer[]> AskAsync<TGrain, TMessage, TAnswer>(
        this IEnumerable<ParticipantHandle<TGrain>> handles,
        IEnumerable<TMessage> messages,
        Func<TGrain, CallStamp, TMessage, Task<TAnswer>> call)
        where TGrain : IParticipantGrain
    {
        var answers = handles.Zip(messages, (handle, message) => call(handle.Grain, handle.NextStamp(), message));
        return Task.WhenAll(answers);
    }

    /// <summary>Calls a <see cref="SolvingGrain{TSaved}"/>, and repeats the call with one stamp until it has an answer.</summary>
    public static async Task<TAnswer> SolveAsync<TGrain, TAnswer>(
        this ParticipantHandle<TGrain> handle, Func<TGrain, CallStamp, Task<TAnswer?>> call, CancellationToken cancellation)
        where TGrain : IParticipantGrain
        where TAnswer : class
    {
        var stamp = handle.NextStamp();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if (await call(handle.Grain, stamp) is { } answer)
            {
                return answer;
            }
        }
    }
}
