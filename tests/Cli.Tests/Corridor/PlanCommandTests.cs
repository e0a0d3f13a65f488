using System.Text.Json.Nodes;

namespace Fleet.Cli.Tests.Corridor;

public sealed class PlanCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public static TheoryData<string> Feasible => [.. Cases.Matching("corridor-*-4.json").Cast<string>()];

    public void Dispose() => _scratch.Dispose();

    [Theory, MemberData(nameof(Feasible))]
    public async Task A_case_gets_its_optimum(string name)
    {
        var result = (await Tool.RunAsync("plan", Cases.PathOf(name), "--json")).Json;

        Assert.Equal(1, (double)result["energyJ"] / Cases.Optimum(name).Value, name.Contains("altitude") ? 1e-3 : 1e-6);
        Assert.Equal((double)result["lengthM"], (double)result["legs"].AsArray()[^1]["toM"]);
        Assert.Equal(["node", "startS", "endS"], result["services"][0].AsObject().Select(field => field.Key));
        Assert.Empty(result["missed"].AsArray());
    }

    [Fact]
    public async Task A_name_cannot_steer_the_terminal_or_start_a_line_of_its_own()
    {
        string[] arguments = ["plan", Tool.Example("corridor.json"), "--set", """nodes.0.id="[red]a\u001B[2J\nerror: b" """];

        var (flown, late) = (await Tool.RunAsync(arguments), await Tool.RunAsync([.. arguments, "--set", "nodes.0.deadlineS=1"]));

        Assert.Contains("[red]a?[2J?error: b", flown.Out);
        Assert.StartsWith("error: Node [red]a?[2J error: b misses", late.Error);
    }

    [Fact]
    public async Task The_summary_shows_the_saving_and_the_battery()
    {
        var starter = _scratch.Write("s.json", (await Tool.RunAsync("init", "corridor")).Out);
        var optimal = await PlanAsync("optimal");
        var savingShare = 1 - ((double)optimal["energyJ"] / (double)(await PlanAsync("stop-and-go"))["energyJ"]);
        var wholeWh = (double)optimal["wholeFlight"]["energyJ"] / 3600;

        var summary = (await Tool.RunAsync("plan", starter)).Out;
        var flat = await Tool.RunAsync("plan", starter, "--set", "batteryWh=10", "--export", _scratch.PathOf("a.plan"));

        Assert.Contains($"{100 * savingShare:0.0}% against stop and go", summary);
        Assert.Contains($"{100 - wholeWh:0.00} of 100 Wh left after landing", summary);
        Assert.Contains($"{wholeWh - 10:0.00} Wh too little", flat.Out);
        Assert.Contains("warning: the battery runs out", flat.Error);

        async Task<JsonNode> PlanAsync(string policy) =>
            (await Tool.RunAsync("plan", starter, "--json", "--set", $"policy={policy}")).Json;
    }

    [Fact]
    public async Task The_river_example_writes_its_result_traces_and_export()
    {
        var run = await Tool.RunAsync(
            "plan", Tool.Example("river/scenario.json"), "--json", "--out", _scratch.PathOf("out"), "--export",
                _scratch.PathOf("out/river.kml"));

        Assert.Equal(
            ["spring", "ford", "loop", "weir", "mouth"],
            run.Json["services"].AsArray().Select(service => (string)service["node"]));
        Assert.Equal(run.Out, File.ReadAllText(_scratch.PathOf("out/result.json")));
        Assert.Equal(run.Json["legs"].AsArray().Count + 1, File.ReadLines(_scratch.PathOf("out/legs.csv")).Count());
        Assert.Equal(
            [6, 6], "services nodes".Split(' ').Select(name => File.ReadLines(_scratch.PathOf($"out/{name}.csv")).Count()));
        Assert.Contains("<name>weir</name>", File.ReadAllText(_scratch.PathOf("out/river.kml")));
    }

    // The corridor is infeasible, so exit code 2 shows that it was never planned.
    [Theory]
    [InlineData("corridor-missed-deadline.json", "a.plan", true, 3, "Node g")]
    [InlineData("corridor-missed-deadline.json", "a.plan", false, 2, "a place on Earth")]
    [InlineData("corridor-missed-deadline.json", "a.gpx", true, 2, ".waypoints")]
    [InlineData("offload-ample-30.json", "a.plan", true, 2, "Use fleet run")]
    public async Task A_failure_says_why_and_writes_nothing(string name, string export, bool placed, int exit, string message)
    {
        var run = await Tool.RunAsync(
            "plan", Cases.PathOf(name), "--set", placed ? """origin={"lat": 1, "lon": 2}""" : "seed=1",
            "--out", _scratch.PathOf("out"), "--export", _scratch.PathOf($"out/plans/{export}"));

        Assert.Equal((exit, ""), ((int)run.Exit, run.Out));
        Assert.Contains(message, run.Error);
        Assert.Empty(Directory.GetFileSystemEntries(_scratch.Root));
    }

    [Fact]
    public async Task An_export_never_replaces_a_file_that_the_scenario_reads()
    {
        const string Route = "lat,lon\n1,2\n1,2.01\n";
        var route = _scratch.Write("route.csv", Route);
        var scenario = _scratch.Write("s.json", """{ "kind": "corridor", "route": { "file": "route.csv" }, "nodes": [] }""");

        var refused = await Tool.RunAsync("plan", scenario, "--export", route);
        var replaced = await Tool.RunAsync("plan", scenario, "--export", _scratch.Write("old.csv", "old"));

        Assert.Equal((ExitCode.BadInput, Route), (refused.Exit, File.ReadAllText(route)));
        Assert.Equal((ExitCode.Done, 3), (replaced.Exit, File.ReadLines(_scratch.PathOf("old.csv")).Count()));
    }
}
