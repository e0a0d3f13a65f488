using System.Net;
using Fleet.Grains.Missions;
using Fleet.Silo.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace Fleet.Silo;

/// <summary>A silo for one command. It needs no set-up and no fixed port, and leaves nothing behind.</summary>
internal sealed class EmbeddedSilo(IHost host, SqliteDatabase database) : IAsyncDisposable
{
    public IGrainFactory Grains => host.Services.GetRequiredService<IGrainFactory>();

    public static async Task<EmbeddedSilo> StartAsync()
    {
        var database = SqliteDatabase.Temporary();
        var builder = Host.CreateEmptyApplicationBuilder(settings: null);
        builder.Services.AddSingleton<IHostLifetime, CallerLifetime>();
        builder.UseOrleans(silo => silo
            .AddFleet(database)
            .UseLocalhostClustering(gatewayPort: 0)

            // A lone silo never dials its own address, so it may listen on any free port.
            .Configure<EndpointOptions>(endpoints => endpoints.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, 0))

            // No call crosses a network, and one that is slow on a busy machine is not lost.
            .Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromHours(1))

            // The database ends with the process, so a checkpoint would never be read.
            .Configure<MissionOptions>(missions => missions.CheckpointEvery = TimeSpan.MaxValue));
        var host = builder.Build();
        await host.StartAsync();
        return new EmbeddedSilo(host, database);
    }

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        host.Dispose();
        database.Dispose();
    }

    /// <summary>Leaves Ctrl-C to the command.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
