using System.Text.Json.Nodes;
using Fleet.Missions;
using Fleet.Missions.Comparisons;

namespace Fleet.Cli.Tests.Compare;

public sealed class CompareCommandTests : IDisposable
{
    // Only a policy that knows of the first node from the start can reach it in time.
    private const string Urgent = """
        { "kind": "corridor", "airframe": "fixed-wing", "lengthM": 2000, "nodes": [
          { "id": "urgent", "startM": 1000, "endM": 1100, "uploadS": 1, "deadlineS": 20 },
          { "id": "easy", "startM": 1500, "endM": 1600, "uploadS": 1 }] }
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("offload", "run", "mutaa,hotspot", "processedMB", "slots=20", "clients.generate.count=10,30")]
    [InlineData("corridor", "plan", "online,lds,msmo", "energyJ", """nodes={"generate":{"count":9}}""", "controlRangeM=60,500")]
    [InlineData("hover", "plan", "auto,random-point", "objectiveJ", "name=small", "devices.generate.count=2,4")]
    public async Task Each_run_is_what_the_mission_gives_alone(
        string kind, string command, string policies, string metric, string set, string vary)
    {
        var scenario = Tool.Example($"{kind}.json");
        var compared = await Tool.RunAsync(
            "compare", scenario, "--policies", policies, "--vary", vary, "--seeds", "2", "--set", set, "--set", "seed=7",
            "--json", "--out", _scratch.Root);
        var (experiment, runs) = (compared.Json["experiments"]![0]!, Csv("runs.csv"));

        Assert.Equal(compared.Out, File.ReadAllText(_scratch.PathOf("result.json")));
        Assert.Equal(4 * policies.Split(',').Length, runs.Length);
        Assert.Equal(["7", "8"], runs.Select(run => run["seed"]).Distinct());
        foreach (var run in runs.Where(run => run["seed"] == "8").TakeLast(command == "run" ? 1 : runs.Length))
        {
            var alone = (await Tool.RunAsync(
                command, scenario, "--json", "--set", set, "--set", $"{run["vary"]}={run["value"]}",
                "--set", "seed=8", "--set", $"policy={run["policy"]}")).Json;
            Assert.Equal(((string)alone["digest"]!, $"{(double)alone[metric]!}"), (run["digest"], run[metric]));
        }

        foreach (var row in experiment["rows"]!.AsArray())
        {
            var mean = (double)row!["metrics"]![metric]!["mean"]!;
            Assert.Equal(Own(runs).Average(run => (double)JsonNode.Parse(run[metric])!), mean, mean * 1e-12);
            Assert.Equal($"{mean}", Own(Csv("summary.csv")).Single(line => line["metric"] == metric)["mean"]);

            IEnumerable<Dictionary<string, string>> Own(Dictionary<string, string>[] lines) =>
                lines.Where(line => line["policy"] == (string)row["policy"]! && line["value"] == (string)row["value"]!);
        }
    }

    [Theory]
    [InlineData("offload", "slots=10")]
    [InlineData("corridor", """nodes={"generate":{"count":6}}""")]
    [InlineData("hover", "devices.generate.count=4")]
    public async Task Threads_change_nothing_and_no_policy_changes_what_is_drawn(string kind, string set)
    {
        var experiments = new ExperimentReader(new() { Seeds = 3, Set = [set] }, Assert.Fail).Read(Tool.Example($"{kind}.json"));
        var alone = await new ExperimentRunner(experiments, Assert.Fail) { Threads = 1 }.RunAsync((_, _) => { }, default);
        var together = await new ExperimentRunner(experiments, Assert.Fail) { Threads = 8 }.RunAsync((_, _) => { }, default);

        Assert.Equal(alone.ToJson(), together.ToJson());
        Assert.Equal(MissionKind.Of(kind, default).Policies, alone.Experiments[0].Policies);
        Assert.All(alone.Experiments[0].Runs.GroupBy(run => run.Policy), own => Assert.Distinct(own.Select(run => run.Digest)));
        foreach (var run in alone.Experiments[0].Runs)
        {
            using var own = (experiments[0].Variants with { Overrides = [set, $"policy={run.Policy}"] })
                .Read(null, run.Seed, Assert.Fail);
            Assert.Equal(run.Digest, experiments[0].Kind.Simulate(own, bound: false, Assert.Fail, default).Digest);
        }
    }

    [Fact]
    public async Task Runs_that_miss_nodes_or_have_no_plan_are_counted_and_not_averaged()
    {
        string[] arguments =
        [
            "compare", _scratch.Write("urgent.json", Urgent), "--policies", "optimal,online", "--seeds", "2",
            "--vary", "nodes.0.deadlineS=1,20,100",
        ];
        var (text, json) =
            (await Tool.RunAsync([.. arguments, "--out", _scratch.Root]), await Tool.RunAsync([.. arguments, "--json"]));

        Assert.Equal(
            ["0 0 2 ", "0 2 0 missedNodes", "2 0 0 energyJ", "0 2 0 missedNodes", "2 0 0 energyJ", "2 0 0 energyJ"],
            json.Json["experiments"]![0]!["rows"]!.AsArray().Select(row =>
                $"{row!["complete"]} {row["incomplete"]} {row["infeasible"]} {row["metrics"]!.AsObject().FirstOrDefault().Key}"));
        Assert.Matches(@"20 +online +- +- +- +1\.000 ± 0\.000 +2 of 2", text.Out);
        Assert.Contains("optimal: no feasible plan in 2 of 6 runs", text.Out, StringComparison.Ordinal);
        Assert.Contains("online: work left undone in 4 of 6 runs", text.Out, StringComparison.Ordinal);
        Assert.Contains("Seeds change nothing in this scenario", text.Out, StringComparison.Ordinal);
        Assert.Contains("optimal,0,infeasible,,,,,", File.ReadAllText(_scratch.PathOf("runs.csv")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_node_that_no_flight_can_reach_is_shown_and_held_against_no_policy()
    {
        var run = await Tool.RunAsync(
            "compare", Tool.Example("corridor.json"), "--policies", "optimal", "--seeds", "1", "--json", "--vary", "name=a,b",
            "--set", "skipUnreachable=true", "--set", "nodes.0.offsetM=500", "--set", "nodes.1.positionM=9000");
        var experiment = run.Json["experiments"]![0]!;

        Assert.Equal(1, (int)experiment["rows"]![0]!["complete"]!);
        Assert.Equal(2, (double)experiment["rows"]![0]!["metrics"]!["unreachableNodes"]!["mean"]!);
        Assert.Equal("Varying name changes nothing.", (string?)Assert.Single(experiment["notes"]!.AsArray()));
    }

    [Fact]
    public async Task With_no_feasible_run_at_all_it_fails_as_infeasible()
    {
        var run = await Tool.RunAsync(
            "compare", _scratch.Write("urgent.json", Urgent), "--policies", "optimal,lds", "--set", "nodes.0.deadlineS=1",
            "--out", _scratch.PathOf("out"));

        Assert.Equal((ExitCode.Infeasible, "", false), (run.Exit, run.Out, Path.Exists(_scratch.PathOf("out"))));
        Assert.Contains("Node urgent misses its deadline", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_bound_is_that_of_each_policys_own_flight()
    {
        string[] scenario = [Tool.Example("offload.json"), "--set", "slots=15", "--json", "--bound"];
        var alone = (await Tool.RunAsync(["run", .. scenario, "--set", "policy=hotspot"])).Json;
        var compared = (await Tool.RunAsync(["compare", .. scenario, "--policies", "mutaa,hotspot", "--seeds", "1"])).Json;

        Assert.Equal(
            (double)alone["processedMB"]! / (double)alone["upperBoundMB"]!,
            (double)compared["experiments"]![0]!["rows"]![1]!["metrics"]!["boundShare"]!["mean"]!);
    }

    [Fact]
    public async Task A_metric_appears_where_some_run_has_it_and_a_note_says_where_not()
    {
        string[] brief = ["compare", Tool.Example("offload.json"), "--set", "slots=3", "--seeds", "2", "--policies", "mutaa"];

        Assert.DoesNotContain("Latency", (await Tool.RunAsync(brief)).Out, StringComparison.Ordinal);
        Assert.Matches(
            "(?s)Completion rate +Fairness +Latency p95, s.*2 of 4 complete runs have no latencyP50S, latencyP95S or latencyP99S",
            (await Tool.RunAsync([.. brief, "--vary", "clients.generate.taskMB=0.001,100"])).Out);
    }

    [Fact]
    public async Task Tasks_that_arrive_have_no_bound() => Assert.Contains(
        "--bound: expected a mission whose work is all there from the start",
        (await Tool.RunAsync("compare", Tool.Example("arrivals.json"), "--bound")).Error, StringComparison.Ordinal);

    [Fact]
    public async Task Flags_override_a_scenarios_experiments_and_a_sweep_replaces_them()
    {
        var scenario = _scratch.Write("stored.json", """
            { "kind": "corridor", "nodes": { "generate": { "count": 3 } }, "experiments": [
              { "name": "few", "policies": ["lds"], "seeds": 2, "vary": "nodes.generate.count=1,2", "set": ["seed=5"] },
              { "name": "plain", "policies": ["alg"] }] }
            """);

        Assert.Equal(["stored: few 2 from 5, 2 of lds", "stored: plain 10 from 0, 1 of alg"], await OutlineAsync());
        Assert.Equal(
            ["stored: few 1 from 9, 2 of eds", "stored: plain 1 from 9, 1 of eds"],
            await OutlineAsync("--seeds", "1", "--policies", "eds", "--set", "seed=9"));
        Assert.Equal(["stored 10 from 0, 3 of eds"], await OutlineAsync("--vary", "lengthM=100,200,300", "--policies", "eds"));

        async Task<IEnumerable<string>> OutlineAsync(params string[] flags) =>
            (await Tool.RunAsync(["compare", scenario, "--json", .. flags])).Json["experiments"]!.AsArray().Select(one =>
                $"{one!["name"]} {one["seeds"]} from {one["firstSeed"]}, "
                + $"{one["rows"]!.AsArray().Count} of {one["policies"]![0]}");
    }

    [Theory]
    [InlineData("--policies: unknown policy \"onlin\". Did you mean \"online\"?", "--policies", "optimal,onlin")]
    [InlineData("--policies: expected each policy once", "--policies", "eds,eds")]
    [InlineData("--policies: expected optimal, online", "--policies", ",")]
    [InlineData("--vary: expected a field and its values", "--vary", "lengthM")]
    [InlineData("an empty one", "--vary", "lengthM=1,,2")]
    [InlineData("expected each value once", "--vary", "lengthM=3000,3000")]
    [InlineData("Use --policies and --seeds", "--vary", "seed=1,2")]
    [InlineData("Did you mean \"lengthM\"?", "--vary", "length=1,2")]
    [InlineData("--vary: with \"lengthM=-1\"", "--vary", "lengthM=3000,-1")]
    [InlineData("--vary: with \"nodes.9.rangeM=1\": nodes: expected * or an index below 5", "--vary", "nodes.9.rangeM=1")]
    [InlineData("error: --set \"nodes.9.rangeM=1\"", "--vary", "lengthM=3000", "--set", "nodes.9.rangeM=1")]
    [InlineData("which --policies chooses", "--set", "policy=eds")]
    [InlineData("experiments[0].vary: expected a field", "--set", """experiments=[{"vary":"x"}]""")]
    [InlineData("--seeds: expected a number from 1 to 10000", "--seeds", "0")]
    [InlineData("at most 1,000,000 runs", "--seeds", "10000", "--vary", "batteryWh=1,2,3,4,5,6,7,8,9,10,11,12")]
    [InlineData("--bound: expected an offload mission", "--bound")]
    public async Task Bad_input_is_refused_with_its_cause(string cause, params string[] flags)
    {
        var run = await Tool.RunAsync(["compare", Tool.Example("corridor.json"), "--out", _scratch.PathOf("out"), .. flags]);

        Assert.Equal((ExitCode.BadInput, "", false), (run.Exit, run.Out, Path.Exists(_scratch.PathOf("out"))));
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [UnixFact]
    public async Task An_interruption_ends_a_long_run_and_leaves_nothing()
    {
        var folder = _scratch.PathOf("out");
        using var tool = new ToolProcess(["compare", Tool.Example("offload.json"), "--set", "slots=100000000", "--out", folder]);
        await ToolProcess.UntilAsync(() => Task.FromResult(tool.HasExited || Directory.Exists(folder)));

        tool.Signal("TERM");
        var run = await tool.EndAsync();

        Assert.Equal((ExitCode.Failed, "", "Stopped. Nothing was written."), (run.Exit, run.Out, run.Error.Trim()));
        Assert.False(Directory.Exists(folder));
    }

    // For files in which no cell has a comma.
    private Dictionary<string, string>[] Csv(string name)
    {
        string[][] lines = [.. File.ReadLines(_scratch.PathOf(name)).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(line => lines[0].Zip(line).ToDictionary())];
    }
}
