using System.CommandLine;
using Fleet.Formats.Scenarios;
using Fleet.Missions;

namespace Fleet.Cli.Commands;

/// <summary>A command that takes a scenario file, and overrides for its fields.</summary>
internal abstract class ScenarioCommand : Command
{
    private readonly Argument<string> _scenario = ScenarioArgument();
    private readonly Option<string[]> _set = SetOption();

    protected ScenarioCommand(string name, string description, string example, Terminal terminal)
        : base(name, $"{description}\n\nExample: {example}")
    {
        Terminal = terminal;
        Add(_scenario);
        Add(_set);
        SetAction(RunAsync);
    }

    protected Terminal Terminal { get; }

    public static Argument<string> ScenarioArgument() => new("SCENARIO") { Description = "A scenario's JSON file." };

    public static Option<string[]> SetOption() => new("--set")
    {
        Description = "Overrides a scenario field, as in radio.noiseDbm=-90 or uavs.*.rangeM=80. May be repeated.",
        HelpName = "path=value",
    };

    protected string PathOf(ParseResult arguments) => arguments.GetRequiredValue(_scenario);

    protected string[] OverridesOf(ParseResult arguments) => arguments.GetValue(_set) ?? [];

    protected abstract Task RunAsync(ParseResult arguments, CancellationToken cancellation);

    /// <summary>Reads the scenario. Warnings are shown only if it is valid, so that a bad one gets one message.</summary>
    protected async Task<Scenario> ReadScenarioAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var warnings = new List<string>();
        var scenario = await Task.Run(() => ScenarioReader.Read(PathOf(arguments), OverridesOf(arguments), warnings.Add))
            .WaitAsync(cancellation);
        foreach (var warning in warnings.Distinct())
        {
            Terminal.Warn(warning);
        }

        return scenario;
    }
}
