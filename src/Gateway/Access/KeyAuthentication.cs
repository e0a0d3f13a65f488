using System.Security.Claims;
using Fleet.Contracts;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;

namespace Fleet.Gateway.Access;

/// <summary>Recognises the key in a request's <c>Authorization: Bearer</c> header, and gives the caller its role.</summary>
internal sealed class KeyAuthentication(ApiKeys keys) : IAuthenticationHandler
{
    public const string Scheme = "Bearer";

    private HttpContext _http = null!;

    /// <summary>The key of a caller that a policy for keys has admitted.</summary>
    public static AccessKey KeyOf(HttpContext http) => http.Features.Get<AccessKey>()!;

    public Task InitializeAsync(AuthenticationScheme scheme, HttpContext context)
    {
        _http = context;
        return Task.CompletedTask;
    }

    public async Task<AuthenticateResult> AuthenticateAsync()
    {
        // Looking a key up needs the cluster. Health checks and metrics must answer while it is down.
        if (!NeedsKey())
        {
            return AuthenticateResult.NoResult();
        }

        if (MetricsKey.Opens(_http))
        {
            return Success(AccessPolicies.ScraperRole);
        }

        if (await keys.FindAsync(_http) is not { } key)
        {
            return AuthenticateResult.NoResult();
        }

        _http.Features.Set(key);
        return Success(key.Role.ToString());
    }

    public Task ChallengeAsync(AuthenticationProperties? properties)
    {
        _http.Response.Headers.WWWAuthenticate = Scheme;
        return Problems.WriteAsync(_http, StatusCodes.Status401Unauthorized, "Send a valid key as Authorization: Bearer KEY.");
    }

    public Task ForbidAsync(AuthenticationProperties? properties)
    {
        var role = KeyOf(_http).Role.ToString().ToLowerInvariant();
        return Problems.WriteAsync(_http, StatusCodes.Status403Forbidden, $"The role {role} may not do this.");
    }

    private static AuthenticateResult Success(string role)
    {
        var identity = new ClaimsIdentity([new Claim(ClaimTypes.Role, role)], Scheme);
        return AuthenticateResult.Success(new AuthenticationTicket(new ClaimsPrincipal(identity), Scheme));
    }

    private bool NeedsKey() => _http.GetEndpoint() is RouteEndpoint route
        ? route.Metadata.GetMetadata<IAllowAnonymous>() is null
        : _http.Request.Path.StartsWithSegments(Api.Root);
}
