using Fleet.Contracts;

namespace Fleet.Grains.Participants;

/// <summary>The mission's line to one participant.</summary>
internal abstract class ParticipantHandle(ParticipantSet stage, string name, long epoch)
{
    private long _calls;

    public string Name => name;

    /// <summary>Whether checkpoints hold it. They need not while it is as it would be on joining anew.</summary>
    public bool IsSaved { get; set; } = true;

    public abstract IParticipantGrain Participant { get; }

    /// <summary>The stamp for the next message. Send each, and wait for its answer before the next.</summary>
    public CallStamp NextStamp() => new(epoch, stage.Slot, _calls++);
}

internal sealed class ParticipantHandle<TGrain>(ParticipantSet stage, string name, TGrain grain, long epoch) : ParticipantHandle(stage, name, epoch)
    where TGrain : IParticipantGrain
{
    public TGrain Grain => grain;

    public override IParticipantGrain Participant => grain;
}

internal static class ParticipantHandles
{
    /// <summary>Sends each participant its message, all at once, and gathers the answers in the same order.</summary>
    public static Task<TAnswer[]> AskAsync<TGrain, TMessage, TAnswer>(
        this IEnumerable<ParticipantHandle<TGrain>> parts, IEnumerable<TMessage> messages, Func<TGrain, CallStamp, TMessage, Task<TAnswer>> ask)
        where TGrain : IParticipantGrain =>
            Task.WhenAll(parts.Zip(messages, (part, message) => ask(part.Grain, part.NextStamp(), message)));
}
