using Fleet.Cli.Tests.Service;
using Fleet.Contracts;
using Fleet.Gateway.Resources;

namespace Fleet.Cli.Tests.Dashboard;

[Collection(nameof(SharedServer))]
public class PictureApiTests(SharedServer server)
{
    private Client Admin => server.Admin;

    [Fact]
    public async Task The_page_needs_no_key_and_allows_nothing_from_elsewhere()
    {
        using var page = await (Admin with { Key = null }).OpenAsync("GET /");

        var policy = page.EnsureSuccessStatusCode().Headers.GetValues("Content-Security-Policy").Single();
        Assert.StartsWith("default-src 'none'", policy);
        Assert.All(policy.Split(';').Where(rule => rule.Contains("-src")), rule => Assert.Matches("-src '(none|self)'$", rule));
        Assert.Equal(404, (await Admin.SendAsync("GET /assets/absent.js")).Status);
    }

    [Fact]
    public async Task A_tile_url_without_its_blanks_is_refused()
    {
        using var data = new Scratch();

        var run = await Tool.RunAsync(
            "serve", "--data", data.Root, "--urls", "http://127.0.0.1:0", "--map-tiles", "http://127.0.0.1/tiles");

        Assert.Equal(ExitCode.BadInput, run.Exit);
        Assert.Contains("--map-tiles: expected", run.Error);
    }

    [Fact]
    public async Task History_has_whole_frames_with_their_slot_times()
    {
        var id = await Admin.SubmitAsync(Served.Brief);
        await Admin.ResultAsync(id);

        var frames = (await Admin.SendAsync($"GET missions/{id}/history")).Ok.AsArray();

        Assert.Equal(20, frames.Count);
        Assert.All(frames, frame => Assert.True(frame["uavs"].AsArray().Count == 2 && (double)frame["slotMs"] > 0));
    }

    [Fact]
    public async Task A_corridor_in_flight_has_a_plan_an_export_and_an_alert_for_its_missed_node()
    {
        var id = await Admin.SubmitAsync("""
            {"version": 1, "kind": "corridor", "clock": "realtime", "lengthM": 9000, "origin": {"lat": 50, "lon": 5},
             "skipUnreachable": true, "nodes": [
               {"id": "near", "positionM": 500, "rangeM": 100, "uploadS": 30},
               {"id": "far", "positionM": 500, "offsetM": 900, "rangeM": 100, "uploadS": 30}]}
            """);
        await Admin.UntilAsync(id, mission =>
            mission["alerts"]?.AsArray().Any(alert => (string)alert["kind"] == "node-missed") == true);

        var scene = (await Admin.SendAsync($"GET missions/{id}/scene")).Ok;
        using var export = await Admin.OpenAsync($"GET missions/{id}/export?format=waypoints");

        Assert.Equal(400, (double)scene["nodes"][0]["startM"], 1e-6);
        Assert.Equal("near", (string)scene["plan"]["services"][0]["node"]);
        Assert.StartsWith("QGC WPL 110", await export.Content.ReadAsStringAsync());
        Assert.Equal(400, (await Admin.SendAsync($"GET missions/{id}/export?format=pdf")).Status);
        await Admin.SendAsync($"POST missions/{id}/cancel");
    }

    [Theory]
    [InlineData(0.3, false, 0)]
    [InlineData(2, false, 1)]
    [InlineData(2, true, 0)]
    public void A_mission_is_behind_its_clock_only_while_it_runs_a_second_late(double behindS, bool paused, int alerts)
    {
        var status = new MissionStatus
        {
            Id = "m",
            Number = 1,
            Kind = "offload",
            Name = "",
            Fleet = null,
            CreatedAt = default,
            State = paused ? MissionState.Paused : MissionState.Running,
            Progress = new MissionProgress { LateSlots = 50, BehindS = behindS },
        };

        Assert.Equal(alerts, Alert.AllOf(status).Count(alert => alert.Kind == AlertKind.BehindClock));
    }
}
