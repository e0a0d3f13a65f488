using System.CommandLine;
using Fleet.Formats;

namespace Fleet.Cli.Commands;

internal sealed class CheckCommand(Terminal terminal)
    : ScenarioCommand("check", "Checks a scenario and the files that it names, without running it.", "fleet check scenario.json", terminal)
{
    protected override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        using var scenario = await ReadScenarioAsync(arguments, cancellation);
        var mission = scenario.Mission;
        Terminal.Out.WriteLine($"A valid {mission.Kind} scenario, policy {mission.Policy}: {MissionFormat.Of(mission).Describe(mission)}.");
    }
}
