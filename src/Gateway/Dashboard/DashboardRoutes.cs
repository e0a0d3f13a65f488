using System.Net;
using Fleet.Dashboard;
using Fleet.Missions;

namespace Fleet.Gateway.Dashboard;

/// <summary>The dashboard's own files. They hold no data, so they need no key: the page asks the API for everything.</summary>
internal static class DashboardRoutes
{
    private static readonly Dictionary<string, string> ContentTypes = new()
    {
        [".js"] = "text/javascript; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    public static void MapDashboard(this IEndpointRouteBuilder root)
    {
        var pages = root.MapGroup("").AllowAnonymous().ExcludeFromDescription();
        pages.MapGet("/", Page);
        pages.MapGet("/assets/examples.json", () =>
            MissionKind.AllNames.ToDictionary(kind => kind, kind => MissionKind.Of(kind, default).Starter));
        pages.MapGet($"/{ScenarioSchema.FileName}", () => Results.Text(ScenarioSchema.Text, "application/schema+json"));
        pages.MapGet("/assets/{name}", Asset);
    }

    private static IResult Page(HttpResponse response, ApiOptions options)
    {
        response.Headers.ContentSecurityPolicy = $"{WebAssets.BasePolicy}; frame-ancestors 'none'; script-src 'self'; "
            + $"style-src 'self'; connect-src 'self'; img-src 'self' {options.MapTiles?.Origin}".TrimEnd();
        response.Headers["Referrer-Policy"] = "no-referrer";
        response.Headers.CacheControl = "no-cache";
        var page = WebAssets.ByName["index.html"].Replace("{mapTiles}", WebUtility.HtmlEncode(options.MapTiles?.Template));
        return Results.Text(page, "text/html; charset=utf-8");
    }

    private static IResult Asset(string name, HttpResponse response)
    {
        response.Headers.CacheControl = "no-cache";
        if (!WebAssets.ByName.TryGetValue(name, out var text) || !ContentTypes.TryGetValue(Path.GetExtension(name), out var type))
        {
            return Results.NotFound();
        }

        return Results.Text(text, type);
    }
}
