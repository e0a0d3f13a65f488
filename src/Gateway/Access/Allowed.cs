using Fleet.Contracts;

namespace Fleet.Gateway.Access;

/// <summary>The roles that may call a route, beside the admin. A route that does not say is for the admin alone.</summary>
/// <param name="Roles">Null for a route that needs no key.</param>
internal sealed record Allowed(Role[]? Roles)
{
    public static Allowed Anyone { get; } = new(Roles: null);

    public static Allowed Admin { get; } = new([]);

    public static Allowed Operators { get; } = new([Role.Operator]);

    public static Allowed Readers { get; } = new([Role.Operator, Role.Viewer]);

    public static Allowed Senders { get; } = new([Role.Operator, Role.Device]);

    public static Allowed AnyKey { get; } = new([Role.Operator, Role.Viewer, Role.Device]);
}

internal static class RouteAccess
{
    /// <summary>Says who may call a route, and what it does.</summary>
    public static RouteHandlerBuilder For(this RouteHandlerBuilder route, Allowed allowed, string summary) =>
        route.WithMetadata(allowed).WithSummary(summary);

    /// <summary>The key that the gatekeeper accepted.</summary>
    public static AccessKey Caller(this HttpContext http) => http.Features.Get<AccessKey>()!;
}
