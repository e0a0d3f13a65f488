using System.Globalization;
using Fleet.Cli.Tests.Service;

namespace Fleet.Cli.Tests.Telemetry;

/// <summary>Servers that have a metrics key, and what their metrics say.</summary>
internal static class Scraped
{
    public const string Key = "the-metrics-key-of-this-test";

    public static ToolProcess Start(string[] arguments, params (string, string)[] environment) =>
        new(arguments, [("FLEET_API_KEY", Client.AdminKey), ("FLEET_METRICS_KEY", Key), .. environment]);

    public static ToolProcess Serve(string[] storage, params (string, string)[] environment) =>
        Start(["serve", .. storage, "--urls", "http://127.0.0.1:0"], environment);

    public static async Task<Client> AdminAsync(this ToolProcess server) =>
        new(await server.SaysAsync(@"Listening on (\S+)"), Client.AdminKey);

    public static string Example(string kind) =>
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "examples", $"{kind}.json"));

    public static async Task<string> MetricsAsync(this Client server)
    {
        using var response = await (server with { Key = Key }).OpenAsync("GET /metrics");
        return await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
    }

    /// <summary>The sum of a metric's series that have all these label values.</summary>
    public static double Total(this string page, string metric, params string[] labels) => page.Split('\n')
        .Where(line => line.Split('{', ' ')[0] == metric && labels.All(label => line.Contains($"=\"{label}\"")))
        .Sum(line => double.Parse(line[Math.Max(line.LastIndexOf('}'), 0)..].Split(' ')[1], CultureInfo.InvariantCulture));

    /// <summary>Scrapes until the page is as wanted. The exporter keeps a page for a moment.</summary>
    public static async Task<string> MetricsAsync(this Client server, Func<string, bool> wanted)
    {
        string page = null;
        await ToolProcess.UntilAsync(async () => wanted(page = await server.MetricsAsync()));
        return page;
    }
}
