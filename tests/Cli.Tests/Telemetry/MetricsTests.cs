using System.Text;

namespace Fleet.Cli.Tests.Telemetry;

public sealed class MetricsTests : IDisposable
{
    private readonly Scratch _data = new();
    private readonly ToolProcess _server;

    public MetricsTests() => _server = Scraped.Serve(["--data", _data.Root]);

    public void Dispose()
    {
        _server.Dispose();
        _data.Dispose();
    }

    [Fact]
    public async Task Byte_and_energy_counters_equal_the_results_and_name_no_mission()
    {
        var admin = await _server.AdminAsync();
        string[] kinds = ["offload", "corridor", "hover"];
        var ids = await Task.WhenAll(kinds.Select(kind => admin.SubmitAsync(Scraped.Example(kind))));
        var results = await Task.WhenAll(ids.Select(admin.ResultAsync));

        var page = await admin.MetricsAsync(page => page.Total("fleet_missions", "completed") == 3);

        Assert.All(kinds.Zip(results), flown =>
            Assert.Equal(1, page.Total("fleet_energy_joules_total", flown.First) / (double)flown.Second["energyJ"], 1e-9));
        Assert.All([("uav", "uavMB"), ("base-station", "baseStationMB"), ("local", "localMB")], split =>
            Assert.Equal(
                (double)results[0][split.Item2], page.Total("fleet_processed_bytes_total", "offload", split.Item1) / 1e6));
        Assert.InRange(page.Total("fleet_processed_bytes_total", "hover"), 60 * 20e3, 60 * 80e3);
        Assert.InRange(page.Total("fleet_grants_total"), 1, page.Total("fleet_requests_total"));
        Assert.Equal(
            (3, 0, 0), (page.Total("fleet_missions"), page.Total("fleet_missions_hosted"), page.Total("fleet_backlog_bytes")));
        Assert.All(ids, id => Assert.DoesNotContain(id, page, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Backlog_and_work_done_add_up_to_the_work_asked_for_across_inputs_and_a_pause()
    {
        var admin = await _server.AdminAsync();
        var id = await admin.SubmitAsync("""
            {"kind": "offload", "slots": 100000, "clock": "realtime", "uavs": {"generate": {"count": 2}},
             "clients": {"generate": {"count": 20, "taskMB": [1000, 1000]}}}
            """);
        await admin.MetricsAsync(page => Asked(page) == 20e9);

        _ = (await admin.InsistAsync($"POST missions/{id}/inputs", """{"requests": [{"client": "c1", "taskMB": 500}]}""")).Ok;
        await admin.MetricsAsync(page => Asked(page) == 20.5e9);

        _ = (await admin.InsistAsync($"POST missions/{id}/pause")).Ok;
        var paused = await admin.MetricsAsync(page => page.Total("fleet_missions_hosted") == 0);
        _ = (await admin.InsistAsync($"POST missions/{id}/resume")).Ok;
        var resumed = await admin.MetricsAsync(page => Asked(page) == 20.5e9 && Done(page) > Done(paused));

        Assert.Equal(0, paused.Total("fleet_backlog_bytes"));
        Assert.Equal(0, resumed.Total("fleet_recoveries_total"));

        static double Done(string page) => page.Total("fleet_processed_bytes_total");
        static double Asked(string page) => Done(page) + page.Total("fleet_backlog_bytes");
    }

    [Fact]
    public async Task The_metrics_key_opens_only_the_metrics_and_a_browsers_password_only_the_orleans_dashboard()
    {
        var admin = await _server.AdminAsync();
        var fleetKey = (await admin.AsAsync("operator", await admin.FleetAsync(uavs: 0))).Key;
        string[] routes = ["/metrics", "/orleans/", "/orleans/DashboardCounters", "/api/v1/missions"];
        using var http = new HttpClient { BaseAddress = new Uri(admin.Url) };

        Assert.Equal("401 401 401 401", await StatusesAsync(null));
        Assert.Equal("200 401 401 401", await StatusesAsync($"Bearer {Scraped.Key}"));
        Assert.Equal("403 403 403 200", await StatusesAsync($"Bearer {fleetKey}"));
        Assert.Equal("200 200 200 200", await StatusesAsync($"Bearer {admin.Key}"));
        Assert.Equal("401 200 200 401", await StatusesAsync(Password(admin.Key)));
        Assert.Equal("401 403 403 401", await StatusesAsync(Password(fleetKey)));
        Assert.Equal("401 401 401 401", await StatusesAsync("Basic ?"));
        using var prompt = await (admin with { Key = null }).OpenAsync("GET /orleans");
        Assert.Equal("Basic", prompt.Headers.WwwAuthenticate.Single().Scheme);

        static string Password(string key) => $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{key}"))}";

        async Task<string> StatusesAsync(string authorization) => string.Join(' ', await Task.WhenAll(routes.Select(async route =>
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, route);
            request.Headers.TryAddWithoutValidation("Authorization", authorization);
            using var response = await http.SendAsync(request);
            return (int)response.StatusCode;
        })));
    }
}
