using System.Security.Cryptography.X509Certificates;
using Fleet.Gateway.Access;
using Fleet.Gateway.Routes;
using Fleet.Hosting;

namespace Fleet.Gateway;

/// <summary>
/// Makes a process serve the HTTP API, the dashboards and its metrics. It reaches the grains through a silo in the same
/// process, or through a <see cref="ClusterClientRole"/>.
/// </summary>
/// <param name="urls">Where to listen. A port of 0 is any free one.</param>
/// <param name="certificate">Needed if any URL is https.</param>
internal sealed class GatewayRole(string[] urls, X509Certificate2? certificate, ApiOptions options) : HttpServiceRole
{
    /// <summary>The URLs on which a host that has started listens, with their real ports. Empty if it serves no HTTP.</summary>
    public static string[] UrlsOf(IHost host) => host is WebApplication app ? [.. app.Urls] : [];

    /// <inheritdoc cref="ApiKeys.MakeFirstAdminKeyAsync"/>
    public static Task<string?> MakeFirstAdminKeyAsync(IHost host) =>
        host.Services.GetRequiredService<ApiKeys>().MakeFirstAdminKeyAsync();

    public override void MapRoutes(WebApplication app)
    {
        app.UseBrowserPrompt();
        app.UseAccess();
        app.MapApi();
        app.MapOrleansPages();
        app.MapMetrics(options);
    }

    protected override void ConfigureWeb(WebApplicationBuilder builder)
    {
        builder.WebHost.UseKestrelCore();
        builder.WebHost.UseKestrelHttpsConfiguration();
        builder.WebHost.UseUrls(urls);
        builder.WebHost.ConfigureKestrel(
            kestrel => kestrel.ConfigureHttpsDefaults(https => https.ServerCertificate = certificate));
        builder.AddApi(options);
    }
}
