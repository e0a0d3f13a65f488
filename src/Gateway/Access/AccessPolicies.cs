using Fleet.Contracts;
using Microsoft.AspNetCore.Authorization;

namespace Fleet.Gateway.Access;

/// <summary>
/// Who may call a route. Every route either requires one of these policies or allows anonymous callers. A route that
/// does neither is refused, even to the admin. So is one that admits a fleet's keys and has no <see cref="FleetScope"/>.
/// </summary>
internal static class AccessPolicies
{
    /// <summary>The role of a caller that shows the <see cref="MetricsKey"/>.</summary>
    public const string ScraperRole = "Scraper";

    public static AuthorizationPolicy Admin { get; } = new AuthorizationPolicyBuilder().RequireRole(nameof(Role.Admin)).Build();

    public static AuthorizationPolicy Metrics { get; } =
        new AuthorizationPolicyBuilder().RequireRole(nameof(Role.Admin), ScraperRole).Build();

    public static AuthorizationPolicy Operators { get; } = AdminOrOwnFleet(Role.Operator);

    public static AuthorizationPolicy Readers { get; } = AdminOrOwnFleet(Role.Operator, Role.Viewer);

    public static AuthorizationPolicy Senders { get; } = AdminOrOwnFleet(Role.Operator, Role.Device);

    public static AuthorizationPolicy AnyKey { get; } = AdminOrOwnFleet(Role.Operator, Role.Viewer, Role.Device);

    // ASP.NET applies it wherever no policy is named, which includes a request that matches no route.
    private static AuthorizationPolicy Fallback { get; } =
        new AuthorizationPolicyBuilder().RequireAssertion(MayLearnThatThereIsNoRoute).Build();

    public static void AddAccessControl(this IServiceCollection services)
    {
        services.AddSingleton<ApiKeys>();

        // The full AddAuthentication would bring in data protection, which writes keys of its own to the home folder.
        services.AddAuthenticationCore(authentication =>
        {
            authentication.AddScheme<KeyAuthentication>(KeyAuthentication.Scheme, displayName: null);
            authentication.DefaultScheme = KeyAuthentication.Scheme;
        });
        services.AddTransient<KeyAuthentication>();

        services.AddAuthorization(authorization => authorization.FallbackPolicy = Fallback);
        services.AddSingleton<IAuthorizationHandler, OwnFleetHandler>();
        services.AddSingleton<IAuthorizationMiddlewareResultHandler, AccessResponses>();
    }

    /// <summary>Says who may call a route, and what it does.</summary>
    public static RouteHandlerBuilder For(this RouteHandlerBuilder route, AuthorizationPolicy policy, string summary) =>
        route.RequireAuthorization(policy).WithSummary(summary);

    private static AuthorizationPolicy AdminOrOwnFleet(params Role[] roles) => new AuthorizationPolicyBuilder()
        .RequireRole([nameof(Role.Admin), .. roles.Select(role => role.ToString())])
        .AddRequirements(new OwnFleetRequirement())
        .Build();

    private static bool MayLearnThatThereIsNoRoute(AuthorizationHandlerContext context)
    {
        var http = (HttpContext)context.Resource!;
        if (http.GetEndpoint() is RouteEndpoint)
        {
            return false;
        }

        var isInApi = http.Request.Path.StartsWithSegments(Api.Root);
        return !isInApi || context.User.Identity is { IsAuthenticated: true };
    }
}
