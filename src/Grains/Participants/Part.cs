using Fleet.Contracts;

namespace Fleet.Grains.Participants;

/// <summary>The mission's line to one participant.</summary>
internal abstract class Part(Stage stage, string name, long epoch)
{
    private long _calls;

    public string Name => name;

    /// <summary>Whether checkpoints hold it. They need not while it is as it would be on joining anew.</summary>
    public bool IsSaved { get; set; } = true;

    public abstract IParticipantGrain Participant { get; }

    /// <summary>The stamp for the next message. Send each, and wait for its answer before the next.</summary>
    public Turn NextTurn() => new(epoch, stage.Slot, _calls++);
}

internal sealed class Part<TGrain>(Stage stage, string name, TGrain grain, long epoch) : Part(stage, name, epoch)
    where TGrain : IParticipantGrain
{
    public TGrain Grain => grain;

    public override IParticipantGrain Participant => grain;
}

internal static class Parts
{
    /// <summary>Sends each participant its message, all at once, and gathers the answers in the same order.</summary>
    public static Task<TAnswer[]> AskAsync<TGrain, TMessage, TAnswer>(
        this IEnumerable<Part<TGrain>> parts, IEnumerable<TMessage> messages, Func<TGrain, Turn, TMessage, Task<TAnswer>> ask)
        where TGrain : IParticipantGrain =>
            Task.WhenAll(parts.Zip(messages, (part, message) => ask(part.Grain, part.NextTurn(), message)));
}
