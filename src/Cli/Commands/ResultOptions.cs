using System.CommandLine;
using Fleet.Formats.Input;
using Fleet.Formats.Results;

namespace Fleet.Cli.Commands;

/// <summary>The options that say where a result goes.</summary>
internal sealed class ResultOptions
{
    private readonly Option<bool> _json = new("--json") { Description = "Prints only the result, as one JSON object." };

    private readonly Option<string> _out = new("--out")
    {
        Description = "Writes result.json, report.html and the CSV traces into this folder.",
        HelpName = "DIR",
    };

    public ResultOptions(Command command)
    {
        command.Add(_json);
        command.Add(_out);
    }

    /// <summary>Opens the output folder, or returns null for no path. Call it first, so that a bad path wastes no work.</summary>
    public static OutputFolder? Open(string? path) => path switch
    {
        null => null,
        "" => throw new Location("--out").Expected("a folder", "an empty name"),
        _ => new OutputFolder(path),
    };

    public OutputFolder? OpenFolder(ParseResult arguments) => Open(arguments.GetValue(_out));

    public bool AsJson(ParseResult arguments) => arguments.GetValue(_json);

    /// <summary>Adds result.json to the folder, if there is one, and commits it. Prints the result and its warnings.</summary>
    public void Deliver(ResultDocument result, OutputFolder? folder, ParseResult arguments, Terminal terminal)
    {
        folder?.Create("result.json").Write(result.ToJson());
        folder?.Commit();
        terminal.Show(result, AsJson(arguments));
        foreach (var warning in result.Warnings ?? [])
        {
            terminal.Warn(warning);
        }
    }
}
