using System.Globalization;
using Fleet.Missions;
using Fleet.Planning.Offload;

namespace Fleet.Cli.Tests;

public sealed class RunTests : IDisposable
{
    private static readonly string Case = Cases.PathOf("offload-scarce-30.json");

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Kinds => [.. MissionKind.AllNames];

    public static TheoryData<string> Examples => [.. Directory.GetFiles(Tool.Example(""), "*.json", SearchOption.AllDirectories)
        .Where(path => File.ReadAllText(path).Contains("\"kind\"")).Select(path => Path.GetRelativePath(Tool.Example(""), path))];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_summary_says_what_was_done_where_and_at_what_cost()
    {
        var run = await Tool.RunAsync("run", Case, "--set", "name=a[red]\u001b[2J");

        Assert.Equal((ExitCode.Done, ""), (run.Exit, run.Error));
        Assert.All(["Work done", "on UAVs", "on base stations", "locally", "Distance, m", "Energy, J", "Slot time", "u3"],
            part => Assert.Contains(part, run.Out));
        Assert.StartsWith("a[red]?[2J: offload mission", run.Out);
    }

    [Fact]
    public async Task Json_and_traces_agree_with_each_other_and_with_the_bound()
    {
        var folder = _scratch.PathOf("new/out");

        var run = await Tool.RunAsync(
            "run", Case, "--json", "--bound", "--out", folder, "--set", "policy=round-robin", "--set", "clients.0.id==1+1");

        var grants = File.ReadLines(Path.Combine(folder, "grants.csv")).Select(line => line.Split(',')).ToArray();
        var expected = OffloadSimulation.Run(Scenarios.Case<OffloadMission>("offload-scarce-30.json", "policy=round-robin"), []);
        Assert.Equal(run.Out, File.ReadAllText(Path.Combine(folder, "result.json")));
        Assert.Equal(("offload", "round-robin", expected.Digest),
            ((string)run.Json["kind"], (string)run.Json["policy"], (string)run.Json["digest"]));
        Assert.Equal(["slot", "client", "server", "share", "bytes"], grants[0]);
        Assert.Equal("'=1+1", grants[1][1]);
        Assert.Equal(
            (double)run.Json["processedMB"], grants.Skip(1).Sum(row => long.Parse(row[4], CultureInfo.InvariantCulture)) / 1e6);
        Assert.InRange((double)run.Json["upperBoundMB"] / Cases.Optimum("offload-scarce-30.json").Value, 1, 1.005);
        Assert.Equal(1 + (200 * 3), File.ReadLines(Path.Combine(folder, "uavs.csv")).Count());
        Assert.InRange((double)run.Json["slotMs"]["p99"], (double)run.Json["slotMs"]["p50"], (double)run.Json["slotMs"]["max"]);
    }

    [Theory]
    [InlineData("run missing.json", "missing.json: expected a file, but found no such file.")]
    [InlineData("run CASE --set slots=0", "offload-scarce-30.json: slots: expected a whole number")]
    [InlineData("run CASE --set clients={\"file\":\"gone.csv\"}", "clients.file: expected a file at")]
    [InlineData("run CASE --bond", "fleet run: unknown option \"--bond\". Did you mean \"--bound\"?")]
    [InlineData("run", "fleet run: Required argument missing")]
    [InlineData("rnu CASE", "unknown command \"rnu\". Did you mean \"run\"?")]
    public async Task Bad_input_gets_exit_code_2_one_line_and_no_output(string command, string message)
    {
        var run = await Tool.RunAsync(
            [.. command.Split(' ').Select(word => word == "CASE" ? Case : word), "--out", _scratch.PathOf("out")]);

        Assert.Equal((ExitCode.BadInput, ""), (run.Exit, run.Out));
        Assert.Contains(message, Assert.Single(run.Error.TrimEnd().Split('\n')));
        Assert.Empty(Directory.GetFileSystemEntries(_scratch.Root));
    }

    [Fact]
    public async Task An_output_folder_that_is_a_file_is_refused()
    {
        var run = await Tool.RunAsync("run", Case, "--out", _scratch.Write("taken", "mine"));

        Assert.Equal((ExitCode.BadInput, "mine"), (run.Exit, File.ReadAllText(_scratch.PathOf("taken"))));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task A_starter_scenario_checks_and_is_never_written_over(string kind)
    {
        var path = _scratch.PathOf("scenario.json");

        Assert.Equal(ExitCode.Done, (await Tool.RunAsync("init", kind, path)).Exit);
        Assert.StartsWith($"A valid {kind} scenario", (await Tool.RunAsync("check", path)).Out);
        Assert.Equal(File.ReadAllText(path), (await Tool.RunAsync("init", kind)).Out);
        Assert.Equal(ExitCode.BadInput, (await Tool.RunAsync("init", kind, path)).Exit);
        var schema = (string)System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(path))["$schema"];
        Assert.Equal((await Tool.RunAsync("schema")).Out, File.ReadAllText(_scratch.PathOf(schema)));
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Every_example_runs(string example) =>
        Assert.Matches("^[0-9a-f]{32}$", (string)(await Tool.RunAsync("run", Tool.Example(example), "--json")).Json["digest"]);

    [UnixFact]
    public async Task An_interrupted_run_says_so_and_leaves_earlier_output_alone()
    {
        _scratch.Write("result.json", "earlier");
        using var process = new ToolProcess(
            ["run", Case, "--set", "clock=realtime", "--set", "slots=3000", "--out", _scratch.Root]);
        await ToolProcess.UntilAsync(() => Task.FromResult(
            process.HasExited || new DirectoryInfo(_scratch.Root).GetFiles("*.part").Any(file => file.Length > 0)));

        // A test run started in the background inherits an ignored SIGINT. Both signals take the same path.
        process.Signal("TERM");

        Assert.Equal(new Tool(ExitCode.Failed, "", "Stopped. Nothing was written.\n"), await process.EndAsync());
        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(_scratch.Root))));
    }
}
