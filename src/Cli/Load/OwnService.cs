using System.Security.Cryptography;
using Fleet.Cli.Service;

namespace Fleet.Cli.Load;

/// <summary>What <c>fleet serve</c> runs, in this process, on a free loopback port and in a folder that goes with it.</summary>
internal sealed class OwnService : IAsyncDisposable
{
    /// <summary>Long enough to fetch a result, and short enough for a soak to reach its steady state.</summary>
    public static readonly TimeSpan Retention = TimeSpan.FromSeconds(30);

    // Four times what a unit of load takes, so that a ramp meets refusals before the machine runs out of memory.
    private const int BytesPerLoad = 400;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("fleet-load-");
    private readonly CancellationTokenSource _stop = new();
    private Task _serving = Task.CompletedTask;

    public string Key { get; } = RandomNumberGenerator.GetHexString(48);

    /// <summary>With its write-ahead log.</summary>
    public long DatabaseBytes => _folder.EnumerateFiles().Sum(file => file.Exists ? file.Length : 0);

    /// <param name="soak">Whether ended missions expire. Otherwise they are kept, so that no overload can cost a result.</param>
    /// <returns>Its URL.</returns>
    public async Task<string> StartAsync(bool soak, Terminal terminal, CancellationToken cancellation)
    {
        var listening = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        string[] arguments =
        [
            "--data", _folder.FullName,
            "--urls", "http://127.0.0.1:0",
            "--retain-days", $"{(soak ? Retention.TotalDays : 0)}",
            "--max-load", $"{GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / BytesPerLoad}",
            "--requests-per-s", $"{10 * LoadShape.MostBatchesPerS}",
        ];
        var alone = terminal with { Environment = name => name == Terminal.ApiKeyVariable ? Key : null };
        _serving = ServiceCommand.ServeAsync(arguments, alone, url => listening.TrySetResult(url), _stop.Token);
        await await Task.WhenAny(listening.Task, _serving).WaitAsync(cancellation);
        return await listening.Task;
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
        _folder.Delete(recursive: true);
    }
}
