using Fleet.Contracts;
using Fleet.Planning.Missions;
using Fleet.Storage;

namespace Fleet.Grains.Participants;

/// <summary>
/// Keeps a participant in step with its mission: it acts on each stamped call once, in order, and in the latest epoch only.
/// </summary>
/// <typeparam name="TSaved">What the participant must remember between two slots.</typeparam>
internal abstract class ParticipantGrain<TSaved>(RecordCodec codec) : Grain, IParticipantGrain
    where TSaved : class
{
    // This is null while the participant has no usable state: before it joins, and after a call that failed halfway.
    private CallStamp? _lastStamp;
    private object? _lastAnswer;

    public Task JoinAsync(CallStamp stamp, Mission mission, int index, byte[]? saved)
    {
        if (HasJoinedAfter(stamp.Epoch))
        {
            throw Stale(stamp);
        }

        var isRepeat = _lastStamp is { } last && last.Epoch == stamp.Epoch;
        if (!isRepeat)
        {
            var state = saved is null ? null : codec.Decode<TSaved?>(saved);
            Join(mission, index, state);
            _lastStamp = stamp;
            _lastAnswer = null;
        }

        return Task.CompletedTask;
    }

    public Task<Snapshot> SaveAsync(CallStamp stamp) => Once(stamp, () => new Snapshot(codec.Encode(Save())));

    public Task LeaveAsync(long epoch)
    {
        if (!HasJoinedAfter(epoch))
        {
            DeactivateOnIdle();
        }

        return Task.CompletedTask;
    }

    /// <summary>Replaces all of the participant's state, for a new epoch.</summary>
    /// <param name="saved">What <see cref="Save"/> returned, or null to begin as at the mission's start.</param>
    protected abstract void Join(Mission mission, int index, TSaved? saved);

    /// <summary>Returns the state for a checkpoint, or null if the participant needs none.</summary>
    protected abstract TSaved? Save();

    /// <summary>Acts on the next call in order. A repeat of the last call gets the same answer, without acting again.</summary>
    /// <exception cref="OutOfStepException">The stamp is stale, or the participant has missed a call.</exception>
    protected Task<TAnswer> Once<TAnswer>(CallStamp stamp, Func<TAnswer> act)
    {
        if (_lastStamp is not { } last || stamp.Epoch > last.Epoch)
        {
            throw LostState(stamp);
        }

        if (stamp.Epoch < last.Epoch || stamp.Call < last.Call)
        {
            throw Stale(stamp);
        }

        if (stamp.Call > last.Call + 1)
        {
            throw LostState(stamp);
        }

        var isRepeat = stamp.Call == last.Call;
        if (!isRepeat)
        {
            // If acting fails halfway, the state must not be used again.
            _lastStamp = null;
            _lastAnswer = act();
            _lastStamp = stamp;
        }

        return Task.FromResult((TAnswer)_lastAnswer!);
    }

    private bool HasJoinedAfter(long epoch) => _lastStamp is { } last && last.Epoch > epoch;

    private OutOfStepException LostState(CallStamp stamp) =>
        new($"{this.GetPrimaryKeyString()} has lost its state before slot {stamp.Slot}.");

    private OutOfStepException Stale(CallStamp stamp) => new(
        $"{this.GetPrimaryKeyString()} is at slot {_lastStamp?.Slot} of epoch {_lastStamp?.Epoch}, "
        + $"past slot {stamp.Slot} of epoch {stamp.Epoch}.");
}
