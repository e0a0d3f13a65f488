using Microsoft.Extensions.Hosting;

namespace Fleet.Hosting;

/// <summary>Leaves Ctrl-C to the command that runs the host.</summary>
internal sealed class CallerLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
