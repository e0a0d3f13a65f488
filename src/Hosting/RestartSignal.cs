namespace Fleet.Hosting;

/// <summary>Lets a service ask its <see cref="ServiceProcess"/> to replace the host with a new one.</summary>
internal sealed class RestartSignal
{
    private readonly TaskCompletionSource _requested = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Completes at the first request.</summary>
    public Task Requested => _requested.Task;

    public void Request() => _requested.TrySetResult();
}
