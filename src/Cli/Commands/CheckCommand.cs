using System.CommandLine;
using System.Text.Json.Nodes;
using Fleet.Formats.Results;
using Fleet.Missions;

namespace Fleet.Cli.Commands;

internal sealed class CheckCommand : ScenarioCommand
{
    private readonly Option<bool> _json = new("--json") { Description = "Prints the verdict as one JSON object." };

    public CheckCommand(Terminal terminal)
        : base("check", "Checks a scenario and the files that it names, without running it.", "fleet check scenario.json",
            terminal) =>
        Add(_json);

    protected override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        using var scenario = await ReadScenarioAsync(arguments, cancellation);
        var (kind, policy) = (scenario.Mission.Kind, scenario.Mission.Policy);
        var contents = MissionKind.Of(scenario.Mission).Describe(scenario.Mission);
        Terminal.Out.WriteLine(arguments.GetValue(_json)
            ? new JsonObject { ["kind"] = kind, ["policy"] = policy, ["contents"] = contents }.ToJsonString(ResultDocument.Json)
            : $"A valid {kind} scenario, policy {policy}: {contents}.");
    }
}
