using Fleet.Contracts;
using Fleet.Gateway.Access;
using Fleet.Gateway.Resources;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Fleet.Gateway.Routes;

/// <summary>The keys with which a fleet's operators, viewers and devices call the API.</summary>
internal static class KeyRoutes
{
    public static void MapKeys(this IEndpointRouteBuilder api)
    {
        var keys = api.MapGroup("/keys").WithTags("Keys");
        keys.MapPost("", IssueAsync).For(AccessPolicies.Admin, "Makes a key for one role in one fleet, and shows its secret once")
            .Takes<NewKey>();
        keys.MapGet("", ListAsync).For(AccessPolicies.Admin, "Lists keys, without their secrets");
        keys.MapDelete("/{keyId}", RevokeAsync).For(AccessPolicies.Admin, "Revokes a key");
    }

    private static async Task<Created<IssuedKey>> IssueAsync(HttpRequest request, ApiKeys keys)
    {
        var key = (await Upload.BindAsync<NewKey>(request)).ToKey();
        var secret = await keys.AddAsync(key)
            ?? throw new RefusedException(Refusal.Unavailable, "The key was not made. Ask again.");
        return TypedResults.Created($"{Api.Root}/keys/{key.Id}", new IssuedKey(key.Id, key.Role, key.Fleet!, key.Name, secret));
    }

    private static Task<Page<AccessKey>> ListAsync(IGrainFactory grains, [AsParameters] Paging paging) =>
        paging.ReadAsync(grains.GetGrain<IRegistryGrain>(0).KeysAsync, key => key.Id, key => key);

    private static async Task<NoContent> RevokeAsync(string keyId, ApiKeys keys)
    {
        await keys.RevokeAsync(keyId);
        return TypedResults.NoContent();
    }
}
