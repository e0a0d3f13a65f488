using Fleet.Gateway.Access;
using Orleans.Dashboard;

namespace Fleet.Gateway.Routes;

/// <summary>The routes that show the whole cluster. No fleet's key opens them.</summary>
internal static class TelemetryRoutes
{
    private const string OrleansPath = "/orleans";

    public static void MapMetrics(this WebApplication app, ApiOptions options) => app.MapPrometheusScrapingEndpoint()
        .RequireAuthorization(AccessPolicies.Metrics)
        .WithMetadata(new MetricsKey(options.MetricsKey));

    public static void MapOrleansPages(this WebApplication app) => app.MapOrleansDashboard(OrleansPath)
        .RequireAuthorization(AccessPolicies.Admin)
        .ExcludeFromDescription();

    /// <summary>Lets a browser sign in to Orleans' pages. It must come before authentication.</summary>
    public static void UseBrowserPrompt(this WebApplication app) =>
        app.UseWhen(http => http.Request.Path.StartsWithSegments(OrleansPath), pages => pages.UseMiddleware<BrowserPrompt>());
}
