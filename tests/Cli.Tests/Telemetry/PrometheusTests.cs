using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Fleet.Cli.Tests.Service;
using Xunit.Abstractions;

namespace Fleet.Cli.Tests.Telemetry;

[Collection(nameof(ClusterTests))]
public class PrometheusTests(ITestOutputHelper output)
{
    [PrometheusFact]
    public async Task Prometheus_scrapes_two_silos_and_every_query_of_the_dashboard_has_data()
    {
        using var postgres = new Postgres();
        using var server = Scraped.Serve(["--postgres", postgres.Connection]);
        using var plainSilo = Scraped.Start(["silo", "--postgres", postgres.Connection, "--metrics-port", "0"]);
        var (admin, silo) =
            (await server.AdminAsync(), new Client(await plainSilo.SaysAsync(@"Metrics on (\S+)/metrics"), Key: null));
        using var prometheus = new Prometheus(admin, silo);
        await admin.SubmitAsync(Served.Endless);
        await admin.ResultAsync(await admin.SubmitAsync(Served.Brief));
        var waiting = JsonNode.Parse(Prometheus.Deployed("grafana-dashboard.json"))["panels"].AsArray()
            .SelectMany(panel => panel["targets"].AsArray())
            .Select(target => ((string)target["expr"]).Replace("$__rate_interval", "1m")).ToList();
        Assert.NotEmpty(waiting);

        // An alert is silent when all is well, and so would be one that names a metric that does not exist.
        waiting.AddRange(
            Regex.Matches(Prometheus.Deployed("alerts.yml"), @"\b(fleet|http_server)_\w+").Select(name => name.Value).Distinct());
        foreach (var query in waiting)
        {
            output.WriteLine(query);
            await ToolProcess.UntilAsync(async () => (await prometheus.QueryAsync(query)).Length > 0);
        }

        await ToolProcess.UntilAsync(
            async () => await prometheus.QueryAsync("sum(up) + sum(fleet_missions{state='completed'})") is [3]);
        Assert.Equal([0, 2], (await prometheus.QueryAsync("sum by (instance) (fleet_missions)")).Order());
        Assert.Contains("7 rules found", await prometheus.CheckAsync());
        Assert.Equal(401, (await silo.SendAsync("GET /metrics")).Status);
        Assert.Equal(404, (await (silo with { Key = admin.Key }).SendAsync("GET missions")).Status);
    }
}
