using Fleet.Contracts;
using Fleet.Planning.Missions;
using Fleet.Storage;

namespace Fleet.Grains.Participants;

/// <summary>
/// Keeps a participant in step with its mission: it acts on each turn once, in order, and in the latest epoch only.
/// </summary>
/// <typeparam name="TSaved">What it must remember between two slots.</typeparam>
internal abstract class ParticipantGrain<TSaved>(RecordCodec codec) : Grain, IParticipantGrain
    where TSaved : class
{
    private CallStamp? _last;
    private object? _lastAnswer;

    public Task JoinAsync(CallStamp turn, Mission mission, int index, byte[]? saved)
    {
        if (turn.Epoch < _last?.Epoch)
        {
            throw Stale(turn);
        }

        if (turn.Epoch != _last?.Epoch)
        {
            Join(mission, index, saved is null ? null : codec.Decode<TSaved?>(saved));
            (_last, _lastAnswer) = (turn, null);
        }

        return Task.CompletedTask;
    }

    public Task<Snapshot> SaveAsync(CallStamp turn) => Once(turn, () => new Snapshot(codec.Encode(Save())));

    public Task LeaveAsync(long epoch)
    {
        if (!(epoch < _last?.Epoch))
        {
            DeactivateOnIdle();
        }

        return Task.CompletedTask;
    }

    protected abstract void Join(Mission mission, int index, TSaved? saved);

    protected abstract TSaved? Save();

    /// <summary>Acts on a turn. A repeat of the last turn gets the same answer again.</summary>
    protected Task<TAnswer> Once<TAnswer>(CallStamp turn, Func<TAnswer> act)
    {
        if (_last is not { } last || turn.Epoch > last.Epoch || (turn.Epoch == last.Epoch && turn.Call > last.Call + 1))
        {
            throw new OutOfStepException($"{this.GetPrimaryKeyString()} has lost its state before slot {turn.Slot}.");
        }

        if (turn.Epoch < last.Epoch || turn.Call < last.Call)
        {
            throw Stale(turn);
        }

        if (turn.Call > last.Call)
        {
            // If acting fails halfway, the state must not be used again.
            _last = null;
            (_lastAnswer, _last) = (act(), turn);
        }

        return Task.FromResult((TAnswer)_lastAnswer!);
    }

    private OutOfStepException Stale(CallStamp turn) =>
        new($"{this.GetPrimaryKeyString()} is at slot {_last?.Slot} of epoch {_last?.Epoch}, past slot {turn.Slot} of epoch {turn.Epoch}.");
}
