using System.CommandLine;
using Fleet.Cli.Commands;
using Fleet.Cli.Compare;
using Fleet.Cli.Load;
using Fleet.Cli.Remote;
using Fleet.Cli.Service;
using Fleet.Formats.Input;
using Fleet.Planning.Elevation;
using Fleet.Planning.Missions;

namespace Fleet.Cli;

/// <summary>The command line as a whole. Every failure ends here, as one message and an exit code.</summary>
internal static class FleetCommand
{
    public static RootCommand Root(Terminal terminal)
    {
        var root = new RootCommand("Plans and runs UAV missions.\n\nExample: fleet serve --demo") { Plugins.Option() };
        List<Command> commands =
        [
            new RunCommand(terminal),
            new PlanCommand(terminal),
            new CompareCommand(terminal),
            new InitCommand(terminal),
            new CheckCommand(terminal),
            new SchemaCommand(terminal),
            new FitCommand(terminal),
            new LoadCommand(terminal),
            .. ServiceCommand.All(terminal),
            .. MissionCommands.All(terminal),
            .. new RegistryCommands(terminal).All,
        ];
        foreach (var command in commands)
        {
            root.Add(command);
        }

        return root;
    }

    public static async Task<ExitCode> RunAsync(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        try
        {
            return await InvokeAsync(arguments.Length > 0 ? arguments : ["--help"], terminal, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            terminal.Say("Stopped. Nothing was written.");
            return ExitCode.Failed;
        }
        catch (Exception badInput) when (badInput is InputException or TerrainGapException)
        {
            terminal.Say($"error: {badInput.Message}");
            return ExitCode.BadInput;
        }
        catch (Exception failure)
        {
            // A planner names things as the user did, and a line break in a name must not start a message of its own.
            terminal.Say($"error: {failure.Message.ReplaceLineEndings(" ")}");
            return failure is InfeasibleException ? ExitCode.Infeasible : ExitCode.Failed;
        }
    }

    private static async Task<ExitCode> InvokeAsync(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        var parsed = Root(terminal).Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        Usage.Check(parsed);
        Usage.HideSubcommandExamples(parsed.CommandResult.Command);
        Plugins.Load(parsed.GetValue<string[]>(Plugins.Flag) ?? []);

        var configuration = new InvocationConfiguration
        {
            Output = terminal.Out,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };
        return (ExitCode)await parsed.InvokeAsync(configuration, cancellation);
    }
}
