using Fleet.Grains.Missions;
using Fleet.Grains.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Fleet.Silo;

internal static class FleetGrains
{
    /// <summary>Gives a silo all that Fleet's grains need, but for its place in a cluster.</summary>
    public static ISiloBuilder AddFleet(this ISiloBuilder silo, Database database)
    {
        silo.Services.TryAddSingleton(TimeProvider.System);
        silo.Services.AddSingleton(database).AddSingleton<RecordCodec>().AddSingleton<MissionStore>().AddSingleton<MissionServices>();
        return silo;
    }
}
