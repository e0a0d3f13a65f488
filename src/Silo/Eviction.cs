using Fleet.Hosting;

namespace Fleet.Silo;

/// <summary>
/// Starts a new silo in the process when the cluster has voted this one dead, as it does to a silo that froze.
/// Orleans would end the process. Epochs keep whatever is left of the old silo from writing.
/// </summary>
internal sealed class Eviction(RestartSignal restart) : IFatalErrorHandler
{
    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) => restart.Request();
}
