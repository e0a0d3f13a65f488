using Fleet.Grains.Missions;
using Fleet.Hosting;
using Fleet.Storage.Databases;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Fleet.Silo;

/// <summary>A silo for one command. It needs no set-up and no fixed port, and leaves nothing behind.</summary>
internal sealed class EmbeddedSilo(IHost host, SqliteDatabase database) : IAsyncDisposable
{
    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    /// <param name="historyViews">How many views of a mission to keep for replay.</param>
    public static async Task<EmbeddedSilo> StartAsync(int historyViews = 0)
    {
        var database = await SqliteDatabase.TemporaryAsync();
        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.Services.AddSingleton<IHostLifetime, CallerLifetime>();

        builder.UseOrleans(silo =>
        {
            silo.AddFleet(database);
            silo.UseAlone();
            silo.Configure<MissionOptions>(missions =>
            {
                // The database ends with the process, so a checkpoint would never be read.
                missions.CheckpointEvery = TimeSpan.MaxValue;
                missions.MaxLoad = long.MaxValue / 2;
                missions.HistoryViews = historyViews;
            });
        });

        var host = builder.Build();
        await host.StartAsync();
        return new EmbeddedSilo(host, database);
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        host.Dispose();
        await database.DisposeAsync();
    }
}
