namespace Fleet.Silo;

/// <summary>
/// Hears that the cluster has voted this silo dead, as it does to one that froze. Orleans would end the process.
/// The command starts a new silo in it instead, and epochs keep whatever is left of the old one from writing.
/// </summary>
internal sealed class Eviction : IFatalErrorHandler
{
    private readonly TaskCompletionSource _happened = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Happened => _happened.Task;

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        _happened.TrySetResult();
}
