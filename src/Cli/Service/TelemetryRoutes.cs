using Fleet.Gateway.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Orleans.Dashboard;

namespace Fleet.Cli.Service;

/// <summary>The routes that show the whole cluster. No fleet's key opens them.</summary>
internal static class TelemetryRoutes
{
    private const string MetricsKeyVariable = "FLEET_METRICS_KEY";
    private const string OrleansPath = "/orleans";

    public static void MapMetrics(this WebApplication app, Terminal terminal) => app.MapPrometheusScrapingEndpoint()
        .WithMetadata(Allowed.Admin, new MetricsKey(terminal.Variable(MetricsKeyVariable)));

    /// <summary>It must come before the gatekeeper, which then finds the browser's password as a key.</summary>
    public static void UseOrleansDashboard(this WebApplication app)
    {
        app.UseWhen(http => http.Request.Path.StartsWithSegments(OrleansPath), pages => pages.UseMiddleware<BrowserPrompt>());
        app.MapOrleansDashboard(OrleansPath).WithMetadata(Allowed.Admin).ExcludeFromDescription();
    }
}
