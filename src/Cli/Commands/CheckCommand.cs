using System.CommandLine;
using System.Text.Json.Nodes;
using Fleet.Formats.Results;
using Fleet.Missions;

namespace Fleet.Cli.Commands;

/// <summary><c>fleet check</c> reads a scenario, and says what it holds or what is wrong with it.</summary>
internal sealed class CheckCommand : ScenarioCommand
{
    private readonly Option<bool> _json = new("--json") { Description = "Prints the verdict as one JSON object." };

    public CheckCommand(Terminal terminal)
        : base("check", "Checks a scenario and the files that it names, without running it.", "fleet check scenario.json",
            terminal)
    {
        Add(_json);
    }

    protected override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        using var scenario = await ReadScenarioAsync(arguments, cancellation);
        var mission = scenario.Mission;
        var contents = MissionKind.Of(mission).Describe(mission);
        if (arguments.GetValue(_json))
        {
            var verdict = new JsonObject { ["kind"] = mission.Kind, ["policy"] = mission.Policy, ["contents"] = contents };
            Terminal.Out.WriteLine(verdict.ToJsonString(ResultDocument.Json));
        }
        else
        {
            Terminal.Out.WriteLine($"A valid {mission.Kind} scenario, policy {mission.Policy}: {contents}.");
        }
    }
}
