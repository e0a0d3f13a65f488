using Fleet.Grains.Fleets;
using Fleet.Grains.Missions;
using Fleet.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Fleet.Silo;

internal static class FleetGrains
{
    /// <summary>
    /// Gives a silo all that Fleet's grains need, but for its place in a cluster. The caller keeps the database.
    /// </summary>
    public static ISiloBuilder AddFleet(this ISiloBuilder silo, Database database)
    {
        silo.Services.AddSingleton(database).AddSingleton<RecordCodec>().AddSingleton<MissionRows>().AddSingleton<FleetRows>()
            .AddSingleton<MissionIntake>().AddSingleton<MissionStore>().AddSingleton<FleetQueue>()
            .AddSingleton<MissionServices>();
        return silo;
    }

    /// <summary>
    /// Has unfinished missions resume by themselves. Hosted services stop in reverse, so this comes after the silo.
    /// </summary>
    public static ISiloBuilder AddSweeper(this ISiloBuilder silo) =>
        silo.ConfigureServices(services => services.AddHostedService<Sweeper>());
}
