using System.CommandLine;
using Fleet.Formats.FlightLogs;
using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Missions.Airframes;

namespace Fleet.Cli.Commands;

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
        var path = arguments.GetValue(_out) switch
        {
            "" => throw new Location("--out").Expected("a file", "an empty name"),
            { } folder when !folder.EndsWith(".json", StringComparison.OrdinalIgnoreCase) =>
                Path.Combine(folder, "airframe.json"),
            var file => file,
        };
        InputFile[] logs = [.. arguments.GetRequiredValue(_logs).Select(Open)];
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

    // Any number of logs may follow, so the parser takes a misspelt option for one.
    private InputFile Open(string path) => path.StartsWith("--", StringComparison.Ordinal)
        ? throw new Location("fleet fit").Error(Wording.Unknown("option", path, [.. Options.Select(option => option.Name)]))
        : InputFile.FromDisk(path);

    private static string TextOf(Summary summary) =>
        SummaryText.Columns([.. summary.Facts.Select(fact => new[] { fact.Label, fact.Value })], figures: false)
        + string.Concat(summary.Tables.Select(
            table => Environment.NewLine + SummaryText.Columns([table.Headers, .. table.Rows], figures: true)));
}
