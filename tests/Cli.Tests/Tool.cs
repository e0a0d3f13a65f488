using System.Text.Json.Nodes;

namespace Fleet.Cli.Tests;

/// <summary>One run of the command line, in this process.</summary>
internal sealed record Tool(ExitCode Exit, string Out, string Error)
{
    // Internal, so that printing a failed run does not try to parse it.
    internal JsonNode Json =>
        Exit == ExitCode.Done ? JsonNode.Parse(Out) : throw new InvalidOperationException($"Exit {Exit}: {Error}");

    public static string Example(string name) => Path.Combine(AppContext.BaseDirectory, "examples", name);

    public static Task<Tool> RunAsync(params string[] arguments) => RunAsync(new Dictionary<string, string>(), arguments);

    public static async Task<Tool> RunAsync(Dictionary<string, string> environment, params string[] arguments)
    {
        var (output, error) = (new StringWriter(), new StringWriter());
        using var patience = new CancellationTokenSource(ToolProcess.Patience);
        var terminal = new Terminal(output, error, ErrorIsScreen: false) { Environment = environment.GetValueOrDefault };
        var exit = await FleetCommand.RunAsync(arguments, terminal, patience.Token);
        return new Tool(exit, output.ToString(), error.ToString());
    }
}
