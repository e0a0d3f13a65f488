using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using Fleet.Cli.Tests.Service;

namespace Fleet.Cli.Tests.Telemetry;

/// <summary>A test that needs Prometheus, and a cluster for it to scrape.</summary>
public sealed class PrometheusFactAttribute : FactAttribute
{
    public PrometheusFactAttribute() => Skip = IsOnPath("prometheus") && IsOnPath("promtool")
        ? new PostgresFactAttribute().Skip
        : "Needs prometheus and promtool on the PATH. Debian's package prometheus has both.";

    private static bool IsOnPath(string program) =>
        Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            .Any(folder => File.Exists(Path.Combine(folder, program)));
}

/// <summary>A Prometheus of the test's own on loopback, with the files of deploy/ but for their addresses and pace.</summary>
internal sealed class Prometheus : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Process _process;
    private readonly Client _api;

    public Prometheus(Client gateway, Client silo)
    {
        _scratch.Write("metrics-key", $"{Scraped.Key}\n");
        _scratch.Write("alerts.yml", Deployed("alerts.yml"));
        _scratch.Write("prometheus.yml", Deployed("prometheus.yml").Replace("15s", "1s")
            .Replace("\"127.0.0.1:5080\"", $"'{new Uri(gateway.Url).Authority}'")
            .Replace("\"127.0.0.1:5081\"", $"'{new Uri(silo.Url).Authority}'"));
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            _api = new Client($"http://{probe.LocalEndpoint}", Key: null);
        }

        _process = Start("prometheus", "--config.file=prometheus.yml", "--storage.tsdb.path=data", "--log.level=warn",
            $"--web.listen-address={new Uri(_api.Url).Authority}");
    }

    public static string Deployed(string file) => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "deploy", file));

    /// <summary>What promtool says of the configuration and its rules, if it accepts them.</summary>
    public async Task<string> CheckAsync()
    {
        using var promtool = Start("promtool", "check", "config", "prometheus.yml");
        var said = await promtool.StandardOutput.ReadToEndAsync();
        await promtool.WaitForExitAsync();
        Assert.True(promtool.ExitCode == 0, said);
        return said;
    }

    /// <summary>The numbers that a query gives now. There are none while Prometheus starts.</summary>
    public async Task<double[]> QueryAsync(string query)
    {
        try
        {
            var answer = await _api.InsistAsync($"GET query?query={Uri.EscapeDataString(query)}");
            return [.. answer.Ok["data"]["result"].AsArray().Select(series => (string)series["value"][1])
                .Where(value => value != "NaN").Select(value => (double)JsonNode.Parse(value))];
        }
        catch (HttpRequestException) when (!_process.HasExited)
        {
            return [];
        }
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _scratch.Dispose();
    }

    private Process Start(string program, params string[] arguments) =>
        Process.Start(
            new ProcessStartInfo(program, arguments) { WorkingDirectory = _scratch.Root, RedirectStandardOutput = true });
}
