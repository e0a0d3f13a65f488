using System.Text.Json.Nodes;

namespace Fleet.Cli.Tests;

/// <summary>One run of the command line, in this process.</summary>
internal sealed record Tool(ExitCode Exit, string Out, string Error)
{
    public JsonNode Json => Exit == ExitCode.Done ? JsonNode.Parse(Out) : throw new InvalidOperationException($"Exit {Exit}: {Error}");

    public static string Example(string name) => Path.Combine(AppContext.BaseDirectory, "examples", name);

    public static async Task<Tool> RunAsync(params string[] arguments)
    {
        var (output, error) = (new StringWriter(), new StringWriter());
        var exit = await FleetCommand.RunAsync(arguments, new Terminal(output, error, ErrorIsScreen: false), CancellationToken.None);
        return new Tool(exit, output.ToString(), error.ToString());
    }
}
