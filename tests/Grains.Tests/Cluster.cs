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
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public IGrainFactory Grains => silos.Client;

    public FaultyDatabase Database => database;

    public InProcessTestCluster Silos => silos;

    public static async Task<Cluster> StartAsync(short silos = 1, Action<ISiloBuilder> configure = null)
    {
        var (database, builder) =
            (new FaultyDatabase(await SqliteDatabase.TemporaryAsync()), new InProcessTestClusterBuilder(silos));
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) =>
        {
            silo.AddFleet(database).ConfigureLogging(logging => logging.ClearProviders()).Configure<MissionOptions>(options =>
            {
                (options.CheckpointEvery, options.FirstRetryDelay) = (TimeSpan.FromMilliseconds(5), TimeSpan.FromMilliseconds(1));

                // Even a small mission's messages must cross between the silos.
                (options.SpreadAboveLoad, options.MaxLoad) = (0, long.MaxValue / 2);
            });
            configure?.Invoke(silo);
        });
        builder.ConfigureClientHost(client => client.Logging.ClearProviders());
        var cluster = builder.Build();
        await cluster.DeployAsync();
        return new Cluster(cluster, database);
    }

    public static async Task<MissionStatus> FinishAsync(IMissionGrain mission, Action<MissionUpdate> take = null)
    {
        using var patience = new CancellationTokenSource(Patience);
        return await mission.FollowToEndAsync(take ?? (_ => { }), patience.Token);
    }

    /// <summary>Repeats a call for as long as its outcome is unknown.</summary>
    public static async Task<T> RetryAsync<T>(Func<Task<T>> call)
    {
        using var patience = new CancellationTokenSource(Patience);
        while (true)
        {
            try
            {
                return await call().WaitAsync(patience.Token);
            }
            catch (Exception unknown) when (unknown is RefusedException { Refusal: Refusal.Unavailable } or OrleansException)
            {
                await Task.Delay(1, patience.Token);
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
        using var patience = new CancellationTokenSource(Patience);
        var status = await mission.StatusAsync();
        while (!wanted(status))
        {
            status = status.HasEnded
                ? throw new InvalidOperationException($"It ended first: {status}")
                : (await mission.FollowAsync(0).WaitAsync(patience.Token)).Status;
        }

        return status;
    }

    public T Service<T>() => silos.Silos[0].ServiceProvider.GetRequiredService<T>();

    public async Task<IMissionGrain> LaunchAsync(
        Mission mission, IEnumerable<ScheduledInput> script = null, bool recorded = false, string fleet = null)
    {
        var grain = Grains.GetGrain<IMissionGrain>(Guid.NewGuid().ToString("N"));
        await grain.LaunchAsync(
            new Submission(mission) { Recorded = recorded, Fleet = fleet }, script ?? [], CancellationToken.None);
        return grain;
    }

    public async Task<MissionResult> RunAsync(Mission mission, IEnumerable<ScheduledInput> script = null)
    {
        var status = await FinishAsync(await LaunchAsync(mission, script));
        return status.Result ?? throw new InvalidOperationException(status.Failure?.Message);
    }

    public Task<List<T>> QueryAsync<T>(FormattableString query) =>
        database.ReadAsync(sql => sql.QueryAsync(query, row => row.GetFieldValue<T>(0)));

    public async ValueTask DisposeAsync()
    {
        await silos.DisposeAsync();
        await database.DisposeAsync();
    }
}
