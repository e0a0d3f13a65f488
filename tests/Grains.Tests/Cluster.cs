using Fleet.Contracts;
using Fleet.Grains.Missions;
using Fleet.Planning.Missions;
using Fleet.Silo;
using Fleet.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.TestingHost;

namespace Fleet.Grains.Tests;

/// <summary>Real silos in this process, on one real database.</summary>
internal sealed class Cluster(InProcessTestCluster silos, SqliteDatabase sqlite, FaultyDatabase database) : IAsyncDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public IGrainFactory Grains => silos.Client;

    public FaultyDatabase Database => database;

    public InProcessTestCluster Silos => silos;

    public static async Task<Cluster> StartAsync(short silos = 1, Action<ISiloBuilder> configure = null)
    {
        var sqlite = SqliteDatabase.Temporary();
        var (database, builder) = (new FaultyDatabase(sqlite), new InProcessTestClusterBuilder(silos));
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) =>
        {
            silo.AddFleet(database).ConfigureLogging(logging => logging.ClearProviders()).Configure<MissionOptions>(options =>
                (options.CheckpointEvery, options.FirstRetryDelay) = (TimeSpan.FromMilliseconds(5), TimeSpan.FromMilliseconds(1)));
            configure?.Invoke(silo);
        });
        builder.ConfigureClientHost(client => client.Logging.ClearProviders());
        var cluster = builder.Build();
        await cluster.DeployAsync();
        return new Cluster(cluster, sqlite, database);
    }

    public static async Task<MissionStatus> FinishAsync(IMissionGrain mission, Action<MissionUpdate> take = null)
    {
        using var patience = new CancellationTokenSource(Patience);
        return await mission.FollowToEndAsync(take ?? (_ => { }), patience.Token);
    }

    public T Service<T>() => silos.Silos[0].ServiceProvider.GetRequiredService<T>();

    public async Task<IMissionGrain> LaunchAsync(Mission mission, IEnumerable<ScriptedInput> script = null, bool recorded = false)
    {
        var grain = Grains.GetGrain<IMissionGrain>(Guid.NewGuid().ToString("N"));
        await grain.UploadAsync(mission, script ?? [], recorded, CancellationToken.None);
        await grain.StartAsync();
        return grain;
    }

    public async Task<MissionResult> RunAsync(Mission mission, IEnumerable<ScriptedInput> script = null)
    {
        var status = await FinishAsync(await LaunchAsync(mission, script));
        return status.Result ?? throw new InvalidOperationException(status.Failure?.Message);
    }

    public Task<List<T>> QueryAsync<T>(FormattableString query) => sqlite.ReadAsync(sql => sql.QueryAsync(query, row => row.GetFieldValue<T>(0)));

    public async ValueTask DisposeAsync()
    {
        await silos.DisposeAsync();
        sqlite.Dispose();
    }
}
