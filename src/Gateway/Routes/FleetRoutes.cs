using Fleet.Contracts;
using Fleet.Gateway.Access;
using Fleet.Gateway.Resources;
using Fleet.Planning.Flight;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Fleet.Gateway.Routes;

/// <summary>Fleets, and the UAVs that are registered with them.</summary>
internal static class FleetRoutes
{
    public static void MapFleets(this IEndpointRouteBuilder api)
    {
        var fleets = api.MapCollection("/fleets").WithTags("Fleets");
        fleets.MapPost("", CreateAsync).For(AccessPolicies.Admin, "Makes a fleet").Takes<NewFleet>();
        fleets.MapGet("", ListAsync).For(AccessPolicies.Readers, "Lists the fleets that the key may see");

        var fleet = api.MapOneFleet().WithTags("Fleets");
        fleet.MapGet("", (string fleetId, IGrainFactory grains) => grains.Fleet(fleetId).InfoAsync())
            .For(AccessPolicies.Readers, "Gives a fleet");
        fleet.MapDelete("", DeleteAsync).For(AccessPolicies.Admin, "Deletes a fleet with its UAVs, keys and ended missions");

        var uavs = fleet.MapGroup("/uavs");
        uavs.MapPost("", RegisterAsync).For(AccessPolicies.Operators, "Registers a UAV").Takes<NewUav>();
        uavs.MapGet("", ListUavsAsync).For(AccessPolicies.Readers, "Lists a fleet's UAVs");
        uavs.MapGet("/{uavId}", GetUavAsync).For(AccessPolicies.Readers, "Gives a UAV");
        uavs.MapDelete("/{uavId}", RemoveAsync).For(AccessPolicies.Operators, "Removes a UAV that is not flying");
        uavs.MapPost("/{uavId}/recharge", RechargeAsync).For(AccessPolicies.Operators, "Records a UAV's charge, by default full")
            .Takes<Recharge>();
    }

    /// <summary>Documents a JSON body. Any content type is taken, since curl sends the wrong one unless told.</summary>
    public static RouteHandlerBuilder Takes<T>(this RouteHandlerBuilder route)
        where T : notnull => route.Accepts<T>("application/json", "*/*");

    private static IFleetGrain Fleet(this IGrainFactory grains, string id) => grains.GetGrain<IFleetGrain>(id);

    private static async Task<Created<FleetInfo>> CreateAsync(HttpRequest request, IGrainFactory grains)
    {
        var fleet = (await Upload.BindAsync<NewFleet>(request)).ToFleet();
        await grains.Fleet(fleet.Id).CreateAsync(fleet);
        return TypedResults.Created($"{Api.Root}/fleets/{fleet.Id}", fleet);
    }

    private static async Task<Page<FleetInfo>> ListAsync(HttpContext http, IGrainFactory grains, [AsParameters] Paging paging)
    {
        if (KeyAuthentication.KeyOf(http).Fleet is { } ownFleet)
        {
            return new Page<FleetInfo>([await grains.Fleet(ownFleet).InfoAsync()], Next: null);
        }

        return await paging.ReadAsync(grains.GetGrain<IRegistryGrain>(0).FleetsAsync, fleet => fleet.Id, fleet => fleet);
    }

    private static async Task<NoContent> DeleteAsync(string fleetId, IGrainFactory grains, ApiKeys keys)
    {
        await grains.Fleet(fleetId).DeleteAsync();
        keys.DropFromCache(key => key.Fleet == fleetId);
        return TypedResults.NoContent();
    }

    private static async Task<Created<UavResource>> RegisterAsync(string fleetId, HttpRequest request, IGrainFactory grains)
    {
        var upload = await Upload.ReadAsync(request);
        var uav = upload.Bind<NewUav>().ToUav(upload.Context);
        await grains.Fleet(fleetId).RegisterAsync(uav);
        return TypedResults.Created($"{Api.Root}/fleets/{fleetId}/uavs/{uav.Id}", UavResource.Of(uav));
    }

    private static Task<Page<UavResource>> ListUavsAsync(string fleetId, IGrainFactory grains, [AsParameters] Paging paging) =>
        paging.ReadAsync(grains.Fleet(fleetId).UavsAsync, uav => uav.Id, UavResource.Of);

    private static async Task<UavResource> GetUavAsync(string fleetId, string uavId, IGrainFactory grains) =>
        UavResource.Of(await grains.Fleet(fleetId).UavAsync(uavId));

    private static async Task<NoContent> RemoveAsync(string fleetId, string uavId, IGrainFactory grains)
    {
        await grains.Fleet(fleetId).RemoveAsync(uavId);
        return TypedResults.NoContent();
    }

    private static async Task<UavResource> RechargeAsync(string fleetId, string uavId, HttpRequest request, IGrainFactory grains)
    {
        var recharge = await Upload.BindAsync<Recharge>(request);
        var uav = await grains.Fleet(fleetId).RechargeAsync(uavId, recharge.ChargeWh * Energy.JPerWh);
        return UavResource.Of(uav);
    }
}
