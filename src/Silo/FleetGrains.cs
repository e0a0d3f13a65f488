using Fleet.Grains.Fleets;
using Fleet.Grains.Missions;
using Fleet.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Fleet.Silo;

/// <summary>Registers Fleet's services with a silo.</summary>
internal static class FleetGrains
{
    /// <summary>
    /// Adds the services that Fleet's grains need. The caller still sets up clustering, and disposes of the database.
    /// </summary>
    public static ISiloBuilder AddFleet(this ISiloBuilder silo, Database database)
    {
        silo.Services
            .AddSingleton(database)
            .AddSingleton<RecordCodec>()
            .AddSingleton<RecordStore>()
            .AddSingleton<MissionStore>()
            .AddSingleton<MissionIntake>()
            .AddSingleton<MissionLifecycle>()
            .AddSingleton<MissionServices>()
            .AddSingleton<FleetQueue>();
        return silo;
    }

    /// <summary>
    /// Adds the <see cref="Sweeper"/>, so that unfinished missions resume by themselves. Hosted services stop in reverse
    /// order, so it must be added after the silo in order to stop before it.
    /// </summary>
    public static ISiloBuilder AddSweeper(this ISiloBuilder silo) =>
        silo.ConfigureServices(services => services.AddHostedService<Sweeper>());
}
