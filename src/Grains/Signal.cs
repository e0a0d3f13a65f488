namespace Fleet.Grains;

/// <summary>Wakes the tasks that wait for something to change. It is not thread-safe: use it on one grain's scheduler.</summary>
internal sealed class Signal
{
    private TaskCompletionSource? _waiters;

    /// <summary>Completes at the next <see cref="Raise"/>.</summary>
    public Task Next
    {
        get
        {
            _waiters ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            return _waiters.Task;
        }
    }

    public void Raise()
    {
        _waiters?.SetResult();
        _waiters = null;
    }
}
