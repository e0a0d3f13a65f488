namespace Fleet.Grains;

/// <summary>Wakes those who wait for something to change. For use on one grain's scheduler.</summary>
internal sealed class Signal
{
    private TaskCompletionSource? _waiters;

    /// <summary>Completes at the next <see cref="Raise"/>.</summary>
    public Task Next => (_waiters ??= new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;

    public void Raise()
    {
        _waiters?.SetResult();
        _waiters = null;
    }
}
