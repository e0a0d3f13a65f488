using System.CommandLine;
using System.CommandLine.Parsing;
using Fleet.Formats.Input;

namespace Fleet.Cli;

/// <summary>Turns a wrong command line into one message, with the nearest name where one was misspelt.</summary>
internal static class Usage
{
    public static void Check(ParseResult parsed)
    {
        if (parsed.Errors.Count == 0)
        {
            return;
        }

        var command = parsed.CommandResult.Command;
        var at = new Location(PathOf(parsed.CommandResult));
        var options = command.Options.Select(option => option.Name).Append("--help").Distinct().ToArray();
        var misspelt = parsed.Tokens.FirstOrDefault(
            token => token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal));
        throw command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var name, ..] && !name.StartsWith('-')
                ? at.Error(Wording.Unknown("command", name, [.. command.Subcommands.Select(subcommand => subcommand.Name)]))
            : misspelt is not null ? at.Error(Wording.Unknown("option", misspelt.Value, options))
            : at.Error($"{parsed.Errors[0].Message} See {at} --help.");
    }

    /// <summary>A description ends with an example, which would clutter the list of subcommands.</summary>
    public static void KeepExamplesToTheirOwnHelp(Command command)
    {
        foreach (var subcommand in command.Subcommands)
        {
            subcommand.Description = subcommand.Description?.Split('\n')[0];
        }
    }

    private static string PathOf(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{PathOf(parent)} {result.Command.Name}" : "fleet";
}
