namespace Fleet.Cli.Tests.Service;

[Collection(nameof(SharedServer))]
public class AccessTests(SharedServer server)
{
    // The route, its body, the roles that may call it beside the admin, and the answer that they get.
    private static readonly (string Route, string Body, string Roles, int Status)[] Table =
    [
        ("POST missions?fleet={fleetId}", Served.Brief, "operator", 201),
        ("GET missions?fleet={fleetId}", null, "operator viewer", 200),
        ("GET missions/{missionId}", null, "operator viewer device", 200),
        ("GET missions/{missionId}/events", null, "operator viewer device", 200),
        ("GET missions/{missionId}/history", null, "operator viewer", 200),
        ("GET missions/{missionId}/result", null, "operator viewer", 409),
        ("GET missions/{missionId}/summary", null, "operator viewer", 409),
        ("GET missions/{missionId}/scene", null, "operator viewer", 200),
        ("GET missions/{missionId}/report", null, "operator viewer", 409),
        ("GET missions/{missionId}/export?format=plan", null, "operator viewer", 409),
        ("POST missions/{missionId}/inputs", "{}", "operator device", 200),
        ("POST missions/{missionId}/pause", null, "operator", 200),
        ("POST missions/{missionId}/resume", null, "operator", 200),
        ("POST missions/{missionId}/cancel", null, "operator", 200),
        ("DELETE missions/{missionId}", null, "operator", 204),
        ("POST fleets", """{"id": "new-{fleetId}"}""", "", 201),
        ("GET fleets", null, "operator viewer", 200),
        ("GET fleets/{fleetId}", null, "operator viewer", 200),
        ("POST fleets/{fleetId}/uavs", """{"id": "spare"}""", "operator", 201),
        ("GET fleets/{fleetId}/uavs", null, "operator viewer", 200),
        ("GET fleets/{fleetId}/uavs/{uavId}", null, "operator viewer", 200),
        ("POST fleets/{fleetId}/uavs/{uavId}/recharge", null, "operator", 200),
        ("DELETE fleets/{fleetId}/uavs/{uavId}", null, "operator", 204),
        ("POST keys", """{"fleet": "{fleetId}", "role": "operator"}""", "", 201),
        ("GET keys", null, "", 200),
        ("DELETE keys/{keyId}", null, "", 404),
        ("GET silos", null, "", 200),
        ("DELETE fleets/{fleetId}", null, "", 204),
    ];

    private Client Admin => server.Admin;

    [Theory]
    [InlineData("admin", true)]
    [InlineData("operator", true)]
    [InlineData("viewer", true)]
    [InlineData("device", true)]
    [InlineData("operator", false)]
    [InlineData("viewer", false)]
    [InlineData("device", false)]
    [InlineData("unknown", true)]
    [InlineData("none", true)]
    public async Task Every_route_answers_as_the_table_says(string role, bool ownFleet)
    {
        var fleet = await Admin.FleetAsync(uavs: 2);
        var mission = await Admin.SubmitAsync(Served.Endless, fleet);
        var caller = role switch
        {
            "admin" => Admin,
            "unknown" => Admin with { Key = "fleet_guess" },
            "none" => Admin with { Key = null },
            _ => await Admin.AsAsync(role, ownFleet ? fleet : await Admin.FleetAsync(uavs: 0)),
        };

        foreach (var (route, body, roles, status) in Table)
        {
            var expected = role is "unknown" or "none" ? 401
                : role != "admin" && !roles.Contains(role) ? 403
                : !ownFleet && route.Contains('{') ? 404
                : status;

            // The submission asks for no UAV, so that it ends at once and leaves the fleet free.
            var answer = await caller.InsistAsync(Fill(route), Fill(body?.Replace("\"count\": 2}", "\"count\": 0}")));
            Assert.Equal((route, expected), (route, answer.Status));
            Assert.True(expected < 400 || answer.Detail.Length > 0);
            await (answer.Status == 201 && route.Contains("missions")
                ? Admin.ResultAsync((string)answer.Body["id"])
                : Task.CompletedTask);
        }

        await Admin.SendAsync($"POST missions/{mission}/cancel");

        string Fill(string text) =>
            text?.Replace("{fleetId}", fleet).Replace("{missionId}", mission).Replace("{uavId}", "n1").Replace("{keyId}", "none");
    }

    [Fact]
    public async Task The_table_has_every_route_of_the_open_api_document()
    {
        Assert.Equal(
            "Fleet scenario", (string)(await (Admin with { Key = null }).SendAsync("GET /fleet.schema.json")).Ok["title"]);
        var paths = (await (Admin with { Key = null }).SendAsync("GET /openapi/v1.json")).Ok["paths"].AsObject();

        Assert.Equal(
            Table.Select(row => row.Route.Split('?')[0].Replace(" ", " /api/v1/")).Concat(["GET /healthz", "GET /readyz"])
                .Order(),
            paths.SelectMany(path => path.Value.AsObject().Select(method => $"{method.Key.ToUpperInvariant()} {path.Key}"))
                .Order());
    }

    [Fact]
    public async Task A_key_lists_only_its_own_fleet_and_submits_only_to_it()
    {
        var (ours, theirs) = (await Admin.FleetAsync(uavs: 0), await Admin.FleetAsync(uavs: 0));
        var (us, unowned) = (await Admin.AsAsync("operator", ours), await Admin.SubmitAsync(Served.Brief));
        var (own, foreign) = (await us.SubmitAsync(Served.Brief), await Admin.SubmitAsync(Served.Brief, theirs));

        Assert.Equal([own], (await us.SendAsync("GET missions")).Ok["items"].AsArray().Select(item => (string)item["id"]));
        Assert.Equal([ours], (await us.SendAsync("GET fleets")).Ok["items"].AsArray().Select(item => (string)item["id"]));
        Assert.Equal((await us.SendAsync("GET missions/absent")).Detail, (await us.SendAsync($"GET missions/{foreign}")).Detail);
        Assert.Equal(404, (await us.SendAsync($"GET missions/{unowned}")).Status);
        Assert.Equal(404, (await us.SendAsync($"GET missions?fleet={ours}&fleet={theirs}")).Status);
    }

    [Fact]
    public async Task A_key_is_stored_hashed_and_revoking_it_ends_even_an_open_stream()
    {
        var fleet = await Admin.FleetAsync(uavs: 2);
        var issued = (await Admin.SendAsync("POST keys", $$"""{"fleet": "{{fleet}}", "role": "viewer"}""")).Ok;
        var (viewer, mission) = (Admin with { Key = (string)issued["key"] }, await Admin.SubmitAsync(Served.Endless, fleet));

        await foreach (var _ in viewer.EventsAsync(mission))
        {
            await Admin.SendAsync($"DELETE keys/{issued["id"]}");
        }

        Assert.Equal(401, (await viewer.SendAsync("GET missions")).Status);
        Assert.Equal("cancelled", (string)(await Admin.SendAsync($"POST missions/{mission}/cancel")).Ok["state"]);
        Assert.All(Directory.GetFiles(server.DataFolder, "fleet.db*"), path =>
        {
            using var stored = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            Assert.DoesNotContain(viewer.Key, stored.ReadToEnd(), StringComparison.Ordinal);
        });
    }

    [Theory]
    [InlineData("""{"kind": "offload", "clients": {"file": "PATH"}}""")]
    [InlineData("""{"kind": "offload", "clients": {"generate": {"count": 1}}, "uavs": [{"xM": 0, "yM": 0, "airframe": {"file": "PATH"}}]}""")]
    [InlineData("""{"kind": "corridor", "route": {"file": "PATH"}, "nodes": []}""")]
    public async Task The_server_opens_no_file_that_a_scenario_names(string scenario)
    {
        using var scratch = new Scratch();
        var path = scratch.Write("real.csv", "xM,yM\n1,2\n30,40\n").Replace('\\', '/');

        var answer = await Admin.SendAsync("POST missions", scenario.Replace("PATH", path));

        Assert.Equal(400, answer.Status);
        Assert.Contains("the server opens no files", answer.Detail);
    }
}
