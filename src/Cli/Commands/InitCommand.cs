using System.CommandLine;
using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Missions;

namespace Fleet.Cli.Commands;

/// <summary><c>fleet init</c> writes a starter scenario. It never writes over an existing one.</summary>
internal sealed class InitCommand : Command
{
    private readonly Argument<string> _kind = new("KIND")
    {
        Description = $"The kind of mission: {Wording.OneOf(MissionKind.AllNames)}.",
    };

    private readonly Argument<string?> _file = new("FILE")
    {
        Description = $"A new file to write, with {ScenarioSchema.FileName} beside it. "
            + "Without it, the scenario alone goes to standard output.",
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
        var kind = MissionKind.Of(arguments.GetRequiredValue(_kind), new Location("fleet init"));
        var starter = ScenarioSchema.WithSchemaReference(kind.Starter);
        if (arguments.GetValue(_file) is not { Length: > 0 } path)
        {
            terminal.Out.Write(starter);
            return;
        }

        if (Path.Exists(path))
        {
            throw new Location(path).Expected("a new file", "that it exists. It was left as it is");
        }

        if (Path.GetFileName(path).Equals(ScenarioSchema.FileName, StringComparison.OrdinalIgnoreCase))
        {
            throw new Location(path).Expected("a name for the scenario", "that of its schema");
        }

        using var folder = new OutputFolder(Path.GetDirectoryName(path) ?? "");
        folder.Create(Path.GetFileName(path)).Write(starter);
        folder.Create(ScenarioSchema.FileName).Write(ScenarioSchema.Text);
        folder.Commit();
        terminal.Say($"Wrote {path}, and beside it {ScenarioSchema.FileName} for your editor. Run it with: fleet run {path}");
    }
}
