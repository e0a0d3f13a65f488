using System.Text.Json.Nodes;
using Fleet.Cli.Tests.Service;

namespace Fleet.Cli.Tests.Load;

/// <summary>Runs <c>fleet load</c> against its own service and against a server.</summary>
[Collection(nameof(SharedServer))]
public class LoadCommandTests(SharedServer server)
{
    [UnixFact]
    public async Task Its_own_service_needs_no_set_up_and_leaves_only_the_report()
    {
        using var temporary = new Scratch();
        using var results = new Scratch();
        using var process = new ToolProcess(
            ["load", "--clients", "101", "--missions", "2", "--duration-s", "1",
                "--set", "name=<script>", "--out", results.Root, "--json"],
            ("TMPDIR", temporary.Root),
            ("FLEET_SERVER", "not a URL, and never read"));
        var json = (await process.EndAsync()).Json;

        Assert.Equal((2, 20, true), ((int)json["completedMissions"], (int)json["slots"], (bool)json["accounted"]));
        Assert.InRange((double)json["reportedMB"], 101 * 15, 101 * 30);
        Assert.True((double)json["peakMemoryMiB"] > 0 && (double)json["peakDatabaseMiB"] > 0);
        Assert.Empty(Directory.GetDirectories(temporary.Root, "fleet-load-*"));
        var page = File.ReadAllText(results.PathOf("report.html"));
        Assert.Contains("&lt;script&gt;", page);
        Assert.Contains("<polyline", page);
        Assert.DoesNotContain("<script", page);
    }

    [Fact]
    public async Task Outside_clients_are_accounted_for_and_their_missions_removed()
    {
        var client = await OperatorAsync();
        var json = (await client.ToolAsync(
            "load", "--rate", "200", "--batch", "10", "--clients", "50", "--missions", "2", "--duration-s", "1", "--json")).Json;

        Assert.Equal(20, (int)json["batches"]["due"]);
        Assert.InRange((double)json["reportedMB"], 0.001, 0.04);
        Assert.Equal((double)json["acknowledgedMB"], (double)json["reportedMB"]);
        Assert.True((double)json["ackMs"]["p50"] > 0 && (double)json["grantMs"]["p50"] > 0);
        Assert.Null(json["peakMemoryMiB"]);
        Assert.Empty(await MissionsAsync(client));
    }

    [Fact]
    public async Task Work_that_the_tester_did_not_send_fails_the_accounting()
    {
        var client = await OperatorAsync();
        var running = client.ToolAsync("load", "--clients", "10", "--duration-s", "4", "--json");
        await ToolProcess.UntilAsync(async () => running.IsCompleted || await TryAddWorkAsync(client, missionSlots: 40));
        var run = await running;

        Assert.Equal((ExitCode.Failed, 1), (run.Exit, (int)JsonNode.Parse(run.Out)["mismatchedMissions"]));
    }

    [Fact]
    public async Task Missions_come_and_go_and_a_breached_threshold_fails_the_run()
    {
        var client = await OperatorAsync();
        var run = await client.ToolAsync(
            "load", "--clients", "20", "--missions", "2", "--mission-s", "0.5", "--duration-s", "1",
            "--min", "onTimeShare=2", "--max", "ackMs.p99=9");

        Assert.Equal(ExitCode.Failed, run.Exit);
        Assert.Contains("4 due, 4 acknowledged, 0 refused; 4 completed", run.Out);
        Assert.Contains("below 2", run.Error);
        Assert.Contains("ackMs.p99 was not measured", run.Error);
    }

    [Fact]
    public async Task Refusals_are_reported_with_their_cause()
    {
        var viewer = await server.Admin.AsAsync("viewer", await server.Admin.FleetAsync(uavs: 0));
        var run = await viewer.ToolAsync("load", "--missions", "3");

        Assert.Equal(ExitCode.Failed, run.Exit);
        Assert.Contains("3 due, 0 acknowledged, 3 refused", run.Out);
        Assert.Contains("403", run.Out);
    }

    [UnixFact]
    public async Task Stopping_it_removes_its_missions_from_the_server()
    {
        var client = await OperatorAsync();
        using var process = new ToolProcess(
            ["load", "--server", client.Url, "--clients", "30", "--missions", "3", "--mission-s", "2", "--duration-s", "600"],
            ("FLEET_API_KEY", client.Key));
        await process.SaysAsync("(Loading)");
        await ToolProcess.UntilAsync(async () => (await MissionsAsync(client)).Count > 1);
        process.Signal("TERM");

        Assert.Equal(ExitCode.Failed, (await process.EndAsync()).Exit);
        Assert.Empty(await MissionsAsync(client));
    }

    [Theory]
    [InlineData("--max slotMs.p98=1", "Did you mean \"slotMs.p99\"")]
    [InlineData("--min onTimeShare", "expected figure=number")]
    [InlineData("--arrivals poison --rate 5", "Did you mean \"poisson\"")]
    [InlineData("--arrivals flash", "nothing arrives")]
    [InlineData("--clients 2 --missions 3", "at least one for each")]
    [InlineData("--rate 5 --set clock=fast", "a realtime clock")]
    [InlineData("--set slotz=1", "unknown field")]
    [InlineData("--mission-s 31", "the duration of 30 s")]
    public async Task Bad_input_names_its_cause(string arguments, string cause)
    {
        var run = await Tool.RunAsync(["load", .. arguments.Split(' ')]);

        Assert.Equal(ExitCode.BadInput, run.Exit);
        Assert.Contains(cause, run.Error);
    }

    /// <summary>Sends a request to the only mission, if it has this many slots and so is not the warm-up.</summary>
    private static async Task<bool> TryAddWorkAsync(Client client, int missionSlots)
    {
        if (await MissionsAsync(client) is not [var mission])
        {
            return false;
        }

        var path = $"missions/{mission["id"]}";
        var status = await client.SendAsync($"GET {path}");
        if (status.Body["slots"]?.GetValue<int>() != missionSlots)
        {
            return false;
        }

        var reply = await client.SendAsync($"POST {path}/inputs", """{"requests": [{"client": "x", "taskMB": 1e-6}]}""");
        return reply.Status == 200;
    }

    private static async Task<JsonArray> MissionsAsync(Client client) =>
        (await client.InsistAsync("GET missions")).Ok["items"].AsArray();

    // A fleet's key sees only its own missions, so other tests' do not count.
    private async Task<Client> OperatorAsync()
    {
        var fleet = await server.Admin.FleetAsync(uavs: 12);
        return await server.Admin.AsAsync("operator", fleet);
    }
}
