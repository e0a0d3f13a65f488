using System.Text.Json.Nodes;

namespace Fleet.Cli.Tests.Service;

[Collection(nameof(SharedServer))]
public sealed class MissionApiTests(SharedServer server) : IDisposable
{
    private readonly Scratch _scratch = new();

    private Client Admin => server.Admin;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_repeated_submission_gives_one_mission_and_a_changed_one_is_refused()
    {
        var answers = await Task.WhenAll(
            Enumerable.Range(0, 6).Select(_ => Admin.SendAsync("POST missions", Served.Brief, "only-once")));

        Assert.Equal([201], answers.Select(answer => answer.Status).Distinct());
        Assert.Single(answers.DistinctBy(answer => (string)answer.Body["id"]));
        Assert.Equal(409, (await Admin.SendAsync("POST missions", Served.Endless, "only-once")).Status);
    }

    [Theory]
    [InlineData("POST missions", """{"kind": "offload", "slotz": 1}""", 400, "unknown field \"slotz\"")]
    [InlineData("POST missions", "{", 400, "expected valid JSON")]
    [InlineData("POST missions", """{"kind": "offload", "clients": {"generate": {"count": 20000000}}}""", 413,
        "takes at most 5,000,000")]
    [InlineData("POST missions?fleet=absent", Served.Brief, 404, "no such fleet")]
    [InlineData("GET missions?limit=0", null, 400, "limit: expected 1 to 1000")]
    [InlineData("GET missions?limit=many", null, 400, "Limit")]
    [InlineData("GET missions?state=runing", null, 400, "Did you mean \"running\"?")]
    [InlineData("POST fleets", """{"id": "../x"}""", 400, "id: expected 1 to 64 letters")]
    [InlineData("POST keys", """{"fleet": "x", "role": "admin"}""", 400, "expected operator, viewer or device")]
    public async Task A_bad_request_gets_problem_details_that_name_the_cause(
        string route, string? body, int status, string detail)
    {
        var answer = await Admin.SendAsync(route, body);

        Assert.Equal((status, status), (answer.Status, (int)answer.Body["status"]));
        Assert.Contains(detail, answer.Detail);
    }

    [Fact]
    public async Task A_body_over_the_limit_gets_413() =>
        Assert.Equal(413, (await Admin.SendAsync("POST missions", Served.Brief + new string(' ', 1 << 20))).Status);

    [Fact]
    public async Task A_mission_waits_for_its_fleets_uavs_which_come_back_with_their_battery_used()
    {
        var fleet = await Admin.FleetAsync(uavs: 3);
        var (first, second) = (await Admin.SubmitAsync(Served.Endless, fleet), await Admin.SubmitAsync(Served.Brief, fleet));
        await Admin.UntilAsync(first, mission => (int)mission["slot"] > 3);

        Assert.Equal(("queued", "UAVs that are flying other missions"), await StateAndAsync(second, "waitingFor"));
        Assert.Equal(409, (await Admin.SendAsync($"POST fleets/{fleet}/uavs/n1/recharge")).Status);
        Assert.Equal(409, (await Admin.SendAsync($"DELETE fleets/{fleet}")).Status);

        await Admin.SendAsync($"POST missions/{first}/cancel");
        var flown = (await Admin.ResultAsync(second))["uavs"].AsArray();

        var uavs = (await Admin.SendAsync($"GET fleets/{fleet}/uavs")).Ok["items"].AsArray()
            .ToDictionary(uav => (string)uav["id"]);
        Assert.Equal("n3", (string)flown[0]["id"]);
        Assert.All(flown, uav => Assert.Equal((double)uav["batteryLeftWh"], (double)uavs[(string)uav["id"]]["chargeWh"], 1e-9));
        Assert.All(uavs.Values, uav => Assert.True((string)uav["state"] == "idle" && (double)uav["chargeWh"] is > 95 and < 100));
        Assert.Equal(100, (double)(await Admin.SendAsync($"POST fleets/{fleet}/uavs/n1/recharge")).Ok["chargeWh"]);
    }

    [Fact]
    public async Task Two_missions_of_a_fleet_over_the_same_ground_fly_apart()
    {
        var fleet = await Admin.FleetAsync(uavs: 4);
        string[] ids = [await Admin.SubmitAsync(Served.Endless, fleet), await Admin.SubmitAsync(Served.Endless, fleet)];

        var frames = await Task.WhenAll(
            ids.Select(async id => (await Admin.EventsAsync(id).FirstAsync(item => item.Type == "frame")).Data));

        Assert.Equal([[20, 20], [25, 25]],
            frames.Select(frame => frame["uavs"].AsArray().Select(uav => (double)uav["altitudeM"]).ToArray()));
        await Task.WhenAll(ids.Select(id => Admin.SendAsync($"POST missions/{id}/cancel")));
    }

    [Fact]
    public async Task Pausing_holds_the_slot_and_changes_nothing_and_only_an_ended_mission_is_deleted()
    {
        var scenario = Served.Brief.Replace("\"slots\": 20", "\"slots\": 60, \"clock\": \"realtime\"");
        var id = await Admin.SubmitAsync(scenario);

        var paused = (await Admin.SendAsync($"POST missions/{id}/pause")).Ok;
        var expected = await Tool.RunAsync("run", _scratch.Write("scenario.json", scenario), "--json", "--set", "clock=fast");
        Assert.Equal(("paused", paused["slot"].ToString()), await StateAndAsync(id, "slot"));
        Assert.Equal((409, 409), ((await Admin.SendAsync($"POST missions/{id}/inputs", "{}")).Status,
            (await Admin.SendAsync($"DELETE missions/{id}")).Status));

        await Admin.SendAsync($"POST missions/{id}/resume");
        Assert.Equal((string)expected.Json["digest"], (string)(await Admin.ResultAsync(id))["digest"]);
        Assert.Equal(Enumerable.Range(0, 60),
            (await Admin.SendAsync($"GET missions/{id}/history")).Ok.AsArray().Select(frame => (int)frame["slot"]));
        Assert.Equal(409, (await Admin.SendAsync($"POST missions/{id}/cancel")).Status);
        Assert.Equal((204, 404),
            ((await Admin.SendAsync($"DELETE missions/{id}")).Status, (await Admin.SendAsync($"GET missions/{id}")).Status));
    }

    [Fact]
    public async Task Pages_give_every_mission_once_newest_first()
    {
        var (fleet, submitted, listed) = (await Admin.FleetAsync(uavs: 0), new Stack<string>(), new List<JsonNode>());
        for (var count = 0; count < 5; count++)
        {
            submitted.Push(await Admin.SubmitAsync(Served.Brief, fleet));
        }

        do
        {
            listed.Add((await Admin.SendAsync(
                $"GET missions?fleet={fleet}&state=queued&limit=2&cursor={listed.LastOrDefault()?["next"]}")).Ok);
        }
        while (listed[^1]["next"] is not null);

        Assert.Equal(
            submitted.Chunk(2), listed.Select(page => page["items"].AsArray().Select(item => (string)item["id"]).ToArray()));
    }

    [Fact]
    public async Task A_live_batch_counts_once_and_shows_in_the_frame_of_its_slot()
    {
        const string Batch =
            """{"positions": [{"client": "van", "xM": 3, "yM": 4}], "requests": [{"client": "van", "taskMB": 500}]}""";
        var id = await Admin.SubmitAsync(
            """{"kind": "offload", "clock": "realtime", "slots": 100000, "baseStations": [{"id": "mast", "xM": 0, "yM": 0}]}""");
        await using var frames = Admin.EventsAsync(id).Where(item => item.Type == "frame").Select(item => item.Data)
            .GetAsyncEnumerator();
        await frames.MoveNextAsync();

        var slot = (int)(await Admin.SendAsync($"POST missions/{id}/inputs", Batch, "b1")).Ok["slot"];
        while (await frames.MoveNextAsync() && frames.Current["grants"].AsArray().Count == 0)
        {
            continue;
        }

        Assert.Equal((slot, "van", "mast", 500), ((int)frames.Current["slot"], (string)frames.Current["grants"][0]["client"],
            (string)frames.Current["grants"][0]["server"], (double)frames.Current["backlogMB"]));
        Assert.Equal(409, (await Admin.SendAsync($"POST missions/{id}/inputs", "{}", "b1")).Status);
        Assert.Contains(
            "unknown UAV", (await Admin.SendAsync($"POST missions/{id}/inputs", """{"uavs": [{"uav": "x"}]}""")).Detail);
        await Admin.SendAsync($"POST missions/{id}/cancel");
        Assert.Equal(slot, (int)(await Admin.SendAsync($"POST missions/{id}/inputs", Batch, "b1")).Ok["slot"]);
    }

    [Fact]
    public async Task A_corridor_uav_that_reports_late_gets_setpoints_from_where_it_is()
    {
        var id = await Admin.SubmitAsync("""
            {"kind": "corridor", "clock": "realtime", "lengthM": 100000, "batteryWh": 5000, "nodes": [{"startM": 500, "endM": 600, "uploadS": 5}]}
            """);
        await using var frames = Admin.EventsAsync(id).Where(item => item.Type == "frame").Select(item => item.Data)
            .GetAsyncEnumerator();
        while (await frames.MoveNextAsync() && (double)frames.Current["positionM"] < 30)
        {
            continue;
        }

        var slot = (int)(await Admin.SendAsync(
            $"POST missions/{id}/inputs", """{"uavs": [{"xM": 4, "yM": 2, "batteryWh": 3000}]}""")).Ok["slot"];
        while (await frames.MoveNextAsync() && (int)frames.Current["slot"] < slot)
        {
            continue;
        }

        Assert.InRange((double)frames.Current["positionM"], 4, 8);
        Assert.Equal(3000, (double)frames.Current["batteryWh"], 0.1);
        Assert.Equal(400, (await Admin.SendAsync($"POST missions/{id}/inputs", """{"uavs": [{"positionM": 200000}]}""")).Status);
        await Admin.SendAsync($"POST missions/{id}/cancel");
    }

    [Fact]
    public async Task A_reader_that_never_reads_does_not_hold_a_mission_up()
    {
        var id = await Admin.SubmitAsync(
            """{"kind": "offload", "clock": "realtime", "slotS": 0.002, "slots": 1500, "clients": {"generate": {"count": 2000}}}""");

        using var unread = await Admin.OpenAsync($"GET missions/{id}/events");

        Assert.Equal(1500, (int)(await Admin.ResultAsync(id))["slots"]);
    }

    [Fact]
    public async Task The_example_client_drives_a_live_mission()
    {
        using var client = new ToolProcess("Fleet.LiveClient.dll", [Admin.Url], ("FLEET_API_KEY", Admin.Key));

        var run = await client.EndAsync();

        Assert.Equal((ExitCode.Done, ""), (run.Exit, run.Error));
        Assert.EndsWith("Completed: 5 MB processed.", run.Out.TrimEnd());
    }

    private async Task<(string, string)> StateAndAsync(string id, string field) =>
        await Admin.MissionAsync(id) is var mission ? ((string)mission["state"], mission[field]?.ToString()) : default;
}
