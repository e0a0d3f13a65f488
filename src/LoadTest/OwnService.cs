using System.Security.Cryptography;
using Fleet.Gateway;
using Fleet.Hosting;
using Fleet.Silo;
using Fleet.Storage.Databases;

namespace Fleet.LoadTest;

/// <summary>Runs what <c>fleet serve</c> runs, in this process, on a free loopback port and in a temporary folder.</summary>
internal sealed class OwnService : IAsyncDisposable
{
    /// <summary>How long a soak keeps an ended mission: enough to fetch its result, yet soon in a steady state.</summary>
    public static readonly TimeSpan Retention = TimeSpan.FromSeconds(30);

    // Four times what a unit of load takes, so that a ramp meets refusals before the machine runs out of memory.
    private const int BytesPerLoadUnit = 400;

    // The service's rate limit must never be what a test measures.
    private const int RequestsPerS = 10 * LoadShape.MaxBatchesPerS;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("fleet-load-");
    private readonly CancellationTokenSource _stop = new();
    private Task _serving = Task.CompletedTask;

    /// <summary>The service's admin key.</summary>
    public string Key { get; } = RandomNumberGenerator.GetHexString(48);

    /// <summary>The size of the database, with its write-ahead log.</summary>
    public long DatabaseBytes => _folder.EnumerateFiles().Sum(file => file.Exists ? file.Length : 0);

    /// <summary>Starts the service, and returns its URL once it listens.</summary>
    /// <param name="soak">Whether ended missions expire. Otherwise they are kept, so that no overload can cost a result.</param>
    public async Task<string> StartAsync(bool soak, CancellationToken cancellation)
    {
        var listening = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        _serving = ServeAsync(soak, listening);

        // If the service fails to start, this throws its exception.
        var first = await Task.WhenAny(listening.Task, _serving).WaitAsync(cancellation);
        await first;
        return await listening.Task;
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
        _folder.Delete(recursive: true);
    }

    private async Task ServeAsync(bool soak, TaskCompletionSource<string> listening)
    {
        await using var database = await SqliteDatabase.InFolderAsync(_folder.FullName);
        var silo = new SiloRole(database)
        {
            Retention = soak ? Retention : null,
            MaxLoad = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / BytesPerLoadUnit,
        };
        var options = new ApiOptions { AdminKey = Key, RequestsPerS = RequestsPerS };
        var gateway = new GatewayRole(["http://127.0.0.1:0"], certificate: null, options);
        var process = new ServiceProcess(silo, gateway)
        {
            Started = host =>
            {
                listening.TrySetResult(GatewayRole.UrlsOf(host)[0]);
                return Task.CompletedTask;
            },
        };
        await process.RunAsync(_stop.Token);
    }
}
