using Fleet.Contracts;
using Fleet.Gateway.Resources;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Infrastructure;

namespace Fleet.Gateway.Access;

/// <summary>The request is about the key's own fleet, or the key is the admin's.</summary>
internal sealed class OwnFleetRequirement : IAuthorizationRequirement;

/// <summary>The request names something that the key may not see. It is answered as if that thing did not exist.</summary>
/// <param name="thing">"fleet" or "mission".</param>
internal sealed class HiddenFromKey(IAuthorizationHandler handler, string thing)
    : AuthorizationFailureReason(handler, RefusedException.NoSuch(thing).Message);

/// <summary>Finds the fleet that a request is about from its route's <see cref="FleetScope"/>, and compares the key's.</summary>
internal sealed class OwnFleetHandler(MissionCache missions) : AuthorizationHandler<OwnFleetRequirement>
{
    protected override async Task HandleRequirementAsync(AuthorizationHandlerContext context, OwnFleetRequirement requirement)
    {
        // A caller with the wrong role is told so, whatever it names, and costs no look-up.
        if (context.PendingRequirements.OfType<RolesAuthorizationRequirement>().Any())
        {
            return;
        }

        var http = (HttpContext)context.Resource!;
        if (ScopeOf(http) is not { } scope)
        {
            return;
        }

        if (await FindHiddenAsync(scope, http) is { } thing)
        {
            context.Fail(new HiddenFromKey(this, thing));
            return;
        }

        context.Succeed(requirement);
    }

    /// <summary>The route's scope, or null if it has none that fits its path.</summary>
    private static FleetScope? ScopeOf(HttpContext http)
    {
        var parameters = http.Request.RouteValues;
        var scope = http.GetEndpoint()?.Metadata.GetMetadata<FleetScope>();
        var fitsPath = scope switch
        {
            FleetScope.Fleet fleet => parameters.ContainsKey(fleet.Parameter),
            FleetScope.Mission mission => parameters.ContainsKey(mission.Parameter),
            FleetScope.Caller => parameters.Count == 0,
            _ => false,
        };
        return fitsPath ? scope : null;
    }

    private static bool MaySee(AccessKey key, string? fleetId) => key.Role == Role.Admin || key.Fleet == fleetId;

    /// <summary>The kind of thing that the request names and its key may not see, if any.</summary>
    private async ValueTask<string?> FindHiddenAsync(FleetScope scope, HttpContext http)
    {
        var key = KeyAuthentication.KeyOf(http);
        var parameters = http.Request.RouteValues;
        if (scope is FleetScope.Fleet fleet && !MaySee(key, $"{parameters[fleet.Parameter]}"))
        {
            return "fleet";
        }

        if (scope is FleetScope.Mission mission && !await MaySeeMissionAsync(key, $"{parameters[mission.Parameter]}"))
        {
            return "mission";
        }

        var fleetsInQuery = http.Request.Query["fleet"];
        return fleetsInQuery.All(fleetId => MaySee(key, fleetId)) ? null : "fleet";
    }

    private async ValueTask<bool> MaySeeMissionAsync(AccessKey key, string missionId) =>
        Ids.IsValid(missionId) && MaySee(key, await missions.FleetAsync(missionId));
}
