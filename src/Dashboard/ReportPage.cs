using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Fleet.Formats.Results;

namespace Fleet.Dashboard;

/// <summary>One HTML file that carries its script, style and data, so that it needs no server and no network.</summary>
internal static class ReportPage
{
    public const string FileName = "report.html";

    // The default encoder escapes '<', so no text of a user's can end the element that holds the data.
    private static readonly JsonSerializerOptions Json = new(ResultDocument.Json) { WriteIndented = false };

    /// <summary>Returns the HTML of a page that one module of the front end builds from data in the page.</summary>
    /// <param name="module">The file name of the module, such as <c>report.js</c>.</param>
    /// <param name="data">Written as JSON into the element whose id is <c>data</c>.</param>
    public static string Of(string title, string module, object data)
    {
        var script = WebAssets.Bundle(module);
        var style = WebAssets.ByName["style.css"];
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

    /// <summary>The hash by which a content security policy allows one inline script or style.</summary>
    private static string Hash(string inline) =>
        $"sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(inline)))}";
}
