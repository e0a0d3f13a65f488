using System.CommandLine;
using Fleet.Formats.FlightLogs;
using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Missions.Airframes;

namespace Fleet.Cli.Commands;

/// <summary><c>fleet fit</c> makes an airframe file from flight logs.</summary>
internal sealed class FitCommand : Command
{
    private readonly Argument<string[]> _logs = new("LOG")
    {
        Description = "CSV or .xlsx flight logs of one airframe, with time, speed or velocity, and power or voltage and current.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _out = new("--out")
    {
        Description = "Writes the airframe to this .json file, or as airframe.json into this folder.",
        HelpName = "FILE",
    };

    private readonly Option<bool> _json = new("--json") { Description = "Prints only the airframe, as one JSON object." };

    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Says how to read the logs: columns.powerW=HEADER or a position from 1, decimalMark=comma, "
            + "dateOrder=day-first. May be repeated.",
        HelpName = "path=value",
    };

    private readonly Terminal _terminal;

    public FitCommand(Terminal terminal)
        : base("fit", "Fits an airframe's power curve to flight logs.\n\nExample: fleet fit logs/*.csv --out quad.json")
    {
        _terminal = terminal;
        Add(_logs);
        Add(_out);
        Add(_json);
        Add(_set);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var path = OutputPath(arguments.GetValue(_out));
        InputFile[] logs = [.. arguments.GetRequiredValue(_logs).Select(OpenLog)];
        var name = Path.GetFileNameWithoutExtension(path) ?? "fitted";
        var options = LogDocument.Of(arguments.GetValue(_set) ?? []);
        var airframe = await Task.Run(() => new FittedAirframe(name, logs, options, _terminal.Warn)).WaitAsync(cancellation);
        if (path is not null)
        {
            OutputFolder.WriteFile(path, writer => writer.Write(airframe.ToJson()));
        }

        _terminal.Out.Write(arguments.GetValue(_json) ? airframe.ToJson() : TextOf(airframe.Summarise()));
        _terminal.Say(path is null
            ? "Add --out NAME.json to keep this airframe."
            : $"Wrote {path}. A scenario can give that file as its \"airframe\".");
    }

    /// <summary>Returns the file that <c>--out</c> means, or null without it. A name without .json is a folder.</summary>
    private static string? OutputPath(string? given) => given switch
    {
        null => null,
        "" => throw new Location("--out").Expected("a file", "an empty name"),
        _ when given.EndsWith(".json", StringComparison.OrdinalIgnoreCase) => given,
        _ => Path.Combine(given, "airframe.json"),
    };

    private InputFile OpenLog(string path)
    {
        // Any number of logs may follow, so the parser takes a misspelt option for one.
        if (path.StartsWith("--", StringComparison.Ordinal))
        {
            throw new Location("fleet fit").Error(Wording.Unknown("option", path, [.. Options.Select(option => option.Name)]));
        }

        return InputFile.FromDisk(path);
    }

    private static string TextOf(Summary summary)
    {
        var tables = summary.Tables.Select(table => SummaryText.Columns([table.Headers, .. table.Rows], alignRight: true));
        return string.Join(Environment.NewLine, tables.Prepend(SummaryText.Facts(summary)));
    }
}
