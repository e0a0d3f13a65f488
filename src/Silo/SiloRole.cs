using Fleet.Grains.Missions;
using Fleet.Hosting;
using Fleet.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Dashboard;

namespace Fleet.Silo;

/// <summary>Makes a process a durable silo, which runs missions and resumes those whose silo has gone.</summary>
/// <param name="database">The caller disposes it, after the process has stopped.</param>
internal sealed class SiloRole(Database database) : ServiceRole
{
    public static long DefaultMaxLoad => new MissionOptions().MaxLoad;

    /// <summary>Null for a silo that is the whole cluster.</summary>
    public SiloEndpoints? Endpoints { get; init; }

    /// <summary>How long after its end a mission is deleted. Null keeps it.</summary>
    public TimeSpan? Retention { get; init; }

    /// <summary>The greatest load of all unfinished missions together, in simulated clients.</summary>
    public long MaxLoad { get; init; } = DefaultMaxLoad;

    /// <summary>The address by which the cluster knows the silo of a host that has started.</summary>
    public static string AddressIn(IHost host) =>
        host.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress.ToParsableString();

    public override void Configure(IHostApplicationBuilder builder)
    {
        builder.Services.AddSingleton<IFatalErrorHandler, Eviction>();
        builder.Services.AddOrleans(ConfigureSilo);
    }

    private void ConfigureSilo(ISiloBuilder silo)
    {
        if (Endpoints is null)
        {
            silo.UseAlone();
        }
        else
        {
            silo.UseCluster(Endpoints);
        }

        silo.AddFleet(database);
        silo.Configure<MissionOptions>(missions =>
        {
            missions.Retention = Retention;
            missions.MaxLoad = MaxLoad;
        });
        silo.AddDashboard();
        silo.AddSweeper();
    }
}
