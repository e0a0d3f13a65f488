using Fleet.Contracts;
using Fleet.Gateway.Access;
using Fleet.Gateway.Resources;

namespace Fleet.Gateway.Routes;

/// <summary>Whether the process and its cluster are up.</summary>
internal static class HealthRoutes
{
    public static void MapHealth(this IEndpointRouteBuilder root)
    {
        var health = root.MapGroup("").WithTags("Health");
        health.MapGet("/healthz", () => "alive\n").AllowAnonymous().WithSummary("Answers while the process lives");
        health.MapGet("/readyz", ReadyAsync)
            .AllowAnonymous().WithSummary("Answers 200 while a silo and storage can be reached, and otherwise 503");
        health.MapGet($"{Api.Root}/silos", SilosAsync).For(AccessPolicies.Admin, "Lists the active silos");
    }

    private static async Task<string> ReadyAsync(IGrainFactory grains)
    {
        await SilosAsync(grains);
        return "ready\n";
    }

    private static async Task<Page<string>> SilosAsync(IGrainFactory grains) =>
        new(await grains.GetGrain<IRegistryGrain>(0).SilosAsync(), Next: null);
}
