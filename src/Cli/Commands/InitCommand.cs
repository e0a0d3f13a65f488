using System.CommandLine;
using Fleet.Formats;
using Fleet.Formats.Input;
using Fleet.Formats.Results;

namespace Fleet.Cli.Commands;

internal sealed class InitCommand : Command
{
    private readonly Argument<string> _kind = new("KIND") { Description = $"The kind of mission: {Wording.OneOf(MissionFormat.Kinds)}." };

    private readonly Argument<string?> _file = new("FILE")
    {
        Description = "A new file to write. Without it, the scenario goes to standard output.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public InitCommand(Terminal terminal)
        : base("init", "Writes a starter scenario.\n\nExample: fleet init offload scenario.json")
    {
        Add(_kind);
        Add(_file);
        SetAction(arguments => Run(arguments, terminal));
    }

    private void Run(ParseResult arguments, Terminal terminal)
    {
        var starter = MissionFormat.Of(arguments.GetRequiredValue(_kind), new Location("fleet init")).Starter;
        if (arguments.GetValue(_file) is not { Length: > 0 } path)
        {
            terminal.Out.Write(starter);
            return;
        }

        if (Path.Exists(path))
        {
            throw new Location(path).Expected("a new file", "that it exists. It was left as it is");
        }

        OutputFolder.WriteFile(path, writer => writer.Write(starter));
        terminal.Say($"Wrote {path}. Run it with: fleet run {path}");
    }
}
