using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Fleet.Formats.Results;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Web;

/// <summary>A finished mission as one HTML file, with the dashboard's views and no need of a server or a network.</summary>
internal static class ReportPage
{
    public const string FileName = "report.html";
    public const int MostViews = 256;

    // Clients and grants in all frames together. This keeps the file near 10 MB at most.
    private const int MostItems = 150_000;

    // The default encoder escapes '<', so no text of a user's can end the element that holds the data.
    private static readonly JsonSerializerOptions Json = new(ResultDocument.Json) { WriteIndented = false };

    /// <param name="views">None for a plan that was not flown.</param>
    public static string Of(Mission outline, ResultDocument result, MissionFrame[] views)
    {
        var summary = result.FullSummary();
        var stride = 1 + (views.Sum(view => (long)view.Size) / MostItems);
        var frames = views.Where((_, index) => index % stride == 0 || index == views.Length - 1);
        var data = new
        {
            Scene = (object)SceneDocument.Of(outline),
            Frames = frames.Select(object (view) => MissionKind.Frame(outline, view)),
            Result = (object)result,
            Summary = summary,
        };
        return Of(summary.Title, "report.js", data);
    }

    /// <summary>Any page that a module of the front end builds from data that the page carries.</summary>
    public static string Of(string title, string module, object data)
    {
        var (script, style) = (WebAssets.Bundle(module), WebAssets.ByName["style.css"]);
        var policy = $"{WebAssets.BasePolicy}; script-src '{Hash(script)}'; style-src '{Hash(style)}'";
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{WebUtility.HtmlEncode(title)}</title>
            <style>{style}</style>
            </head>
            <body>
            <noscript>This report needs JavaScript. Its figures are also in result.json.</noscript>
            <script type="application/json" id="data">{JsonSerializer.Serialize(data, Json)}</script>
            <script type="module">{script}</script>
            </body>
            </html>

            """;
    }

    private static string Hash(string inline) =>
        $"sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(inline)))}";
}
