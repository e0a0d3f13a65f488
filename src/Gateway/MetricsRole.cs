using System.Net;
using Fleet.Gateway.Routes;
using Fleet.Hosting;

namespace Fleet.Gateway;

/// <summary>Makes a silo that is no gateway serve <c>/metrics</c>, and nothing else, behind the gateway's keys.</summary>
internal sealed class MetricsRole(IPEndPoint endpoint, ApiOptions options) : HttpServiceRole
{
    public override void MapRoutes(WebApplication app)
    {
        app.UseAccess();
        app.MapMetrics(options);
    }

    protected override void ConfigureWeb(WebApplicationBuilder builder)
    {
        builder.WebHost.UseKestrelCore();
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Listen(endpoint));
        builder.AddApi(options);
    }
}
