using System.Text.Json.Nodes;
using Fleet.Formats.Input;
using Fleet.Missions;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload;
using Microsoft.Data.Sqlite;

namespace Fleet.Cli.Tests.Service;

/// <summary>What one <c>fleet serve</c> process does across starts, stops and crashes.</summary>
public sealed class ServeTests : IDisposable
{
    private readonly Scratch _data = new();

    private string[] Serve => ["serve", "--data", _data.Root];

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task After_a_kill_every_kind_resumes_by_itself_and_every_acknowledged_input_counts_once()
    {
        const string Live = """{"kind": "offload", "clock": "realtime", "slots": 300, "uavs": [{"xM": 0, "yM": 0}]}""";
        string[] scenarios = [RealTime("offload-scarce-30.json"), RealTime("corridor-aligned-4.json"), RealTime("hover-0.json")];
        using var first = await Served.StartAsync(Serve);
        var ids = await Task.WhenAll(scenarios.Append(Live).Select(scenario => first.Admin.SubmitAsync(scenario)));

        // Batches keep coming until the process dies, which is a little after the first checkpoint.
        var slots = new List<int>();
        var sending = Task.Run(async () =>
        {
            while (true)
            {
                slots.Add((int)(await first.Admin.InsistAsync(
                    $"POST missions/{ids[3]}/inputs", Batch(slots.Count), $"{slots.Count}")).Ok["slot"]);
            }
        });
        await first.Admin.UntilAsync(ids[3], mission => (int)mission["slot"] > 60);
        first.Process.Kill();
        await Assert.ThrowsAnyAsync<Exception>(() => sending);
        Assert.Equal(4, Scalar("SELECT COUNT(*) FROM missions WHERE state = 'running'"));

        using var second = await Served.StartAsync(Serve);
        Assert.Equal(
            slots[^1], (int)(await second.Admin.InsistAsync(
                $"POST missions/{ids[3]}/inputs", Batch(slots.Count - 1), $"{slots.Count - 1}")).Ok["slot"]);
        slots.Add((int)(await second.Admin.InsistAsync(
            $"POST missions/{ids[3]}/inputs", Batch(slots.Count), $"{slots.Count}")).Ok["slot"]);

        // Only the database is asked, because a call to a mission would wake it.
        await ToolProcess.UntilAsync(() => Task.FromResult(Scalar("SELECT COUNT(*) FROM missions WHERE state = 'running'") == 0));
        foreach (var (scenario, id) in scenarios.Zip(ids))
        {
            var undisturbed = await Tool.RunAsync("run", _data.Write("scenario.json", scenario), "--json", "--set", "clock=fast");
            Assert.Equal((string)undisturbed.Json["digest"], (string)(await second.Admin.ResultAsync(id))["digest"]);
        }

        var (mission, result) = (Scenarios.Parse<OffloadMission>(Live), await second.Admin.ResultAsync(ids[3]));
        var script = slots.Select((slot, batch) => new ScheduledInput(
            slot, MissionKind.Of(mission).ReadInput(mission, JsonNode.Parse(Batch(batch)), new Location(""))));
        Assert.Equal(
            (slots.Count, OffloadSimulation.Run(mission, script).Digest), ((double)result["totalMB"], (string)result["digest"]));

        static string Batch(int number) =>
            $$"""{"positions": [{"client": "v{{number % 50}}", "xM": {{number % 90}}, "yM": 5}], "requests": [{"client": "v{{number % 50}}", "taskMB": 1}]}""";
    }

    [UnixFact]
    public async Task A_graceful_stop_keeps_every_slot_and_the_first_admin_key_is_shown_once()
    {
        using var first = await Served.StartAsync(Serve, adminKey: "");
        var admin = first.Admin with { Key = await first.Process.SaysAsync(@"Admin key.*: (\S+)") };
        var id = await admin.SubmitAsync(Served.Endless);
        var slot = (int)(await admin.UntilAsync(id, mission => (int)mission["slot"] > 5))["slot"];

        var rival = await Tool.RunAsync(Serve);
        first.Process.Signal("TERM");

        Assert.Equal(ExitCode.BadInput, rival.Exit);
        Assert.Contains("in use by another Fleet process", rival.Error);
        Assert.Equal(ExitCode.Done, (await first.Process.EndAsync()).Exit);
        Assert.InRange(Scalar("SELECT checkpoint_slot FROM missions"), slot, int.MaxValue);
        using var second = await Served.StartAsync(Serve, adminKey: "");
        Assert.Equal("running", (string)(await (admin with { Url = second.Admin.Url }).MissionAsync(id))["state"]);
        Assert.DoesNotContain("Admin key", second.Process.Error);
    }

    [Fact]
    public async Task While_storage_is_down_submissions_get_503_and_missions_fly_on()
    {
        using var served = await Served.StartAsync(Serve);
        var id = await served.Admin.SubmitAsync(Served.Endless);
        var slot = (int)(await served.Admin.UntilAsync(id, mission => (int)mission["slot"] > 0))["slot"];
        using (var blocker = Open())
        using (blocker.BeginTransaction())
        {
            Assert.Equal(503, (await served.Admin.SendAsync("POST missions", Served.Brief, "again")).Status);
            await served.Admin.UntilAsync(id, mission => (int)mission["slot"] > slot + 80);
        }

        Assert.Equal(201, (await served.Admin.InsistAsync("POST missions", Served.Brief, "again")).Status);
    }

    [Fact]
    public async Task Load_and_rate_are_limited_and_ended_missions_expire()
    {
        using var served = await Served.StartAsync(
            [.. Serve, "--max-load", "1000", "--requests-per-s", "20", "--retain-days", "0.000001"]);
        var id = await served.Admin.SubmitAsync(Served.Endless);

        Assert.Equal(429, (await served.Admin.SendAsync("POST missions", Served.Brief)).Status);
        await served.Admin.SendAsync($"POST missions/{id}/cancel");
        Assert.Equal(201, (await served.Admin.SendAsync("POST missions", Served.Brief)).Status);
        Assert.Contains(429, (await Task.WhenAll(Enumerable.Range(0, 300).Select(_ => served.Admin.SendAsync("GET /healthz"))))
            .Select(answer => answer.Status));
        await ToolProcess.UntilAsync(
            () => Task.FromResult(Scalar("SELECT (SELECT COUNT(*) FROM missions) + (SELECT COUNT(*) FROM history)") == 0));
    }

    [Fact]
    public async Task Https_serves_the_given_certificate()
    {
        var (path, thumbprint) = TestCertificate.Write(_data);
        using var served = await Served.StartAsync([.. Serve, "--urls", "https://127.0.0.1:0", "--certificate", path]);
        using var http = new HttpClient(
            new HttpClientHandler
            {
                ServerCertificateCustomValidationCallback = (_, shown, _, _) => shown.Thumbprint == thumbprint,
            });

        Assert.Equal("ready\n", await http.GetStringAsync($"{served.Admin.Url}/readyz"));
    }

    // A scenario whose real-time flight lasts some 20 s.
    private static string RealTime(string name)
    {
        var scenario = JsonNode.Parse(File.ReadAllText(Cases.PathOf(name)));
        scenario["clock"] = "realtime";
        foreach (var node in scenario["nodes"]?.AsArray() ?? [])
        {
            node["uploadS"] = (double)node["uploadS"] * 0.6;
        }

        return scenario.ToJsonString();
    }

    private SqliteConnection Open()
    {
        var connection = new SqliteConnection($"Data Source={_data.PathOf("fleet.db")};Pooling=false");
        connection.Open();
        return connection;
    }

    private long Scalar(string query)
    {
        using var connection = Open();
        using var command = new SqliteCommand(query, connection);
        return (long)command.ExecuteScalar();
    }
}
