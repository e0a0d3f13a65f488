using System.CommandLine;
using Fleet.Missions;

namespace Fleet.Cli.Commands;

/// <summary><c>fleet schema</c> prints the JSON Schema with which editors check scenarios.</summary>
internal sealed class SchemaCommand : Command
{
    public SchemaCommand(Terminal terminal)
        : base("schema", $"Prints the JSON Schema of scenarios.\n\nExample: fleet schema > {ScenarioSchema.FileName}")
    {
        SetAction(_ => terminal.Out.Write(ScenarioSchema.Text));
    }
}
