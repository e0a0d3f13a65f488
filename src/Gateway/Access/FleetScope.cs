namespace Fleet.Gateway.Access;

/// <summary>How a route says which fleet a request is about. <see cref="OwnFleetHandler"/> holds the key to that fleet.</summary>
internal abstract record FleetScope
{
    /// <summary>The fleet whose id is in a parameter of the path.</summary>
    public sealed record Fleet(string Parameter) : FleetScope;

    /// <summary>The fleet of the mission whose id is in a parameter of the path.</summary>
    public sealed record Mission(string Parameter) : FleetScope;

    /// <summary>The key's own fleet. The path has no parameters, and the handler keeps to that fleet itself.</summary>
    public sealed record Caller : FleetScope;
}

/// <summary>Makes groups of routes that carry their <see cref="FleetScope"/>.</summary>
internal static class ScopedRoutes
{
    /// <summary>The routes below <c>/fleets/{fleetId}</c>.</summary>
    public static RouteGroupBuilder MapOneFleet(this IEndpointRouteBuilder api) =>
        api.MapGroup("/fleets/{fleetId}").WithMetadata(new FleetScope.Fleet("fleetId"));

    /// <summary>The routes below <c>/missions/{missionId}</c>.</summary>
    public static RouteGroupBuilder MapOneMission(this IEndpointRouteBuilder api) =>
        api.MapGroup("/missions/{missionId}").WithMetadata(new FleetScope.Mission("missionId"));

    /// <summary>Routes that list or add to a collection. Each handler must keep to the fleet of the caller's key.</summary>
    public static RouteGroupBuilder MapCollection(this IEndpointRouteBuilder api, string path) =>
        api.MapGroup(path).WithMetadata(new FleetScope.Caller());
}
