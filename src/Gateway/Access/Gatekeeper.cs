using Fleet.Contracts;
using Fleet.Gateway.Resources;

namespace Fleet.Gateway.Access;

/// <summary>
/// The one place that decides access. A key needs the route's role, and whatever mission or fleet the request names must
/// be its own fleet's. Another fleet's things are answered exactly as if they did not exist.
/// </summary>
internal sealed class Gatekeeper(RequestDelegate next, ApiKeys keyring, MissionFacts missions)
{
    public async Task InvokeAsync(HttpContext http)
    {
        var endpoint = http.GetEndpoint() as RouteEndpoint;
        var allowed = endpoint?.Metadata.GetMetadata<Allowed>()
            ?? (endpoint is not null ? Allowed.Admin
                : http.Request.Path.StartsWithSegments(Api.Root) ? Allowed.AnyKey
                : Allowed.Anyone);
        if (allowed.Roles is null || MetricsKey.Opens(http))
        {
            await next(http);
        }
        else if (await keyring.IdentifyAsync(http) is not { } key)
        {
            http.Response.Headers.WWWAuthenticate = "Bearer";
            await Problems.WriteAsync(http, StatusCodes.Status401Unauthorized, "Send a valid key as Authorization: Bearer KEY.");
        }
        else if (key.Role != Role.Admin && !allowed.Roles.Contains(key.Role))
        {
            await Problems.WriteAsync(
                http, StatusCodes.Status403Forbidden, $"The role {key.Role.ToString().ToLowerInvariant()} may not do this.");
        }
        else
        {
            await RequireOwnFleetAsync(http.Request, key);
            http.Features.Set(key);
            http.Response.Headers.CacheControl = "no-store";
            await next(http);
        }
    }

    private static bool MaySee(AccessKey key, string? fleet) => key.Role == Role.Admin || key.Fleet == fleet;

    private async Task RequireOwnFleetAsync(HttpRequest request, AccessKey key)
    {
        foreach (var (name, value) in request.RouteValues.Where(value => value.Key.EndsWith("Id", StringComparison.Ordinal)))
        {
            if (value is not string id || !Ids.IsValid(id) || (name == "fleetId" && !MaySee(key, id))
                || (name == "missionId" && !MaySee(key, await missions.FleetAsync(id))))
            {
                throw RefusedException.NoSuch(name[..^2]);
            }
        }

        if (request.Query["fleet"] is { Count: > 0 } fleets
            && !(fleets is [{ } fleet] && Ids.IsValid(fleet) && MaySee(key, fleet)))
        {
            throw RefusedException.NoSuch("fleet");
        }
    }
}
