using Fleet.Contracts;
using Fleet.Grains.Missions;
using Fleet.Planning.Missions;
using Fleet.Silo;
using Fleet.Storage.Databases;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.TestingHost;

namespace Fleet.Grains.Tests;

/// <summary>Real silos in this process, on one real database.</summary>
internal sealed class Cluster(InProcessTestCluster silos, FaultyDatabase database) : IAsyncDisposable
{
    /// <summary>How long a test waits for anything before it fails.</summary>
    public static readonly TimeSpan Timeout = TimeSpan.FromMinutes(2);

    public IGrainFactory Grains => silos.Client;

    public FaultyDatabase Database => database;

    public InProcessTestCluster Silos => silos;

    public static async Task<Cluster> StartAsync(short silos = 1, Action<ISiloBuilder> configure = null)
    {
        var database = new FaultyDatabase(await SqliteDatabase.TemporaryAsync());
        var builder = new InProcessTestClusterBuilder(silos);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) =>
        {
            silo.AddFleet(database);
            silo.ConfigureLogging(logging => logging.ClearProviders());
            silo.Configure<MissionOptions>(options =>
            {
                options.CheckpointEvery = TimeSpan.FromMilliseconds(5);
                options.FirstRetryDelay = TimeSpan.FromMilliseconds(1);
                options.MaxLoad = long.MaxValue / 2;

                // Even a small mission's messages must cross between the silos.
                options.SpreadAboveLoad = 0;
            });
            configure?.Invoke(silo);
        });
        builder.ConfigureClientHost(client => client.Logging.ClearProviders());
        var cluster = builder.Build();
        await cluster.DeployAsync();
        return new Cluster(cluster, database);
    }

    /// <summary>Follows a mission to its end, and returns its last status.</summary>
    public static async Task<MissionStatus> FinishAsync(IMissionGrain mission, Action<MissionUpdate> onUpdate = null)
    {
        using var timeout = new CancellationTokenSource(Timeout);
        return await mission.FollowToEndAsync(onUpdate ?? (_ => { }), timeout.Token);
    }

    /// <summary>Repeats a call for as long as its outcome is unknown.</summary>
    public static async Task<T> RetryAsync<T>(Func<Task<T>> call)
    {
        using var timeout = new CancellationTokenSource(Timeout);
        while (true)
        {
            try
            {
                return await call().WaitAsync(timeout.Token);
            }
            catch (Exception unknown) when (unknown is RefusedException { Refusal: Refusal.Unavailable } or OrleansException)
            {
                await Task.Delay(1, timeout.Token);
            }
        }
    }

    public static Task RetryAsync(Func<Task> call) => RetryAsync(async () =>
    {
        await call();
        return true;
    });

    /// <summary>Follows a mission until its status is as wanted.</summary>
    public static async Task<MissionStatus> UntilAsync(IMissionGrain mission, Func<MissionStatus, bool> wanted)
    {
        using var timeout = new CancellationTokenSource(Timeout);
        var status = await mission.StatusAsync();
        while (!wanted(status))
        {
            if (status.HasEnded)
            {
                throw new InvalidOperationException($"It ended first: {status}");
            }

            var update = await mission.FollowAsync(0).WaitAsync(timeout.Token);
            status = update.Status;
        }

        return status;
    }

    public T Service<T>() => silos.Silos[0].ServiceProvider.GetRequiredService<T>();

    public async Task<IMissionGrain> LaunchAsync(
        Mission mission, IEnumerable<ScheduledInput> scheduledInputs = null, bool recorded = false, string fleet = null)
    {
        var grain = Grains.GetGrain<IMissionGrain>(Guid.NewGuid().ToString("N"));
        await grain.LaunchAsync(
            new Submission(mission) { Recorded = recorded, Fleet = fleet }, scheduledInputs ?? [], CancellationToken.None);
        return grain;
    }

    public async Task<MissionResult> RunAsync(Mission mission, IEnumerable<ScheduledInput> scheduledInputs = null)
    {
        var status = await FinishAsync(await LaunchAsync(mission, scheduledInputs));
        return status.Result ?? throw new InvalidOperationException(status.Failure?.Message);
    }

    /// <summary>Runs a query, and returns the first column of each row.</summary>
    public Task<List<T>> QueryAsync<T>(FormattableString query) =>
        database.ReadAsync(sql => sql.QueryAsync(query, row => row.GetFieldValue<T>(0)));

    public async ValueTask DisposeAsync()
    {
        await silos.DisposeAsync();
        await database.DisposeAsync();
    }
}
