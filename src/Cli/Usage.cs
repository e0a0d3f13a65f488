using System.CommandLine;
using System.CommandLine.Parsing;
using Fleet.Formats.Input;

namespace Fleet.Cli;

/// <summary>Turns a wrong command line into one message, with the nearest name where one was misspelt.</summary>
internal static class Usage
{
    /// <summary>Throws an <see cref="InputException"/> if the command line did not parse.</summary>
    public static void Check(ParseResult parsed)
    {
        if (parsed.Errors.Count == 0)
        {
            return;
        }

        var command = parsed.CommandResult.Command;
        var at = new Location(PathOf(parsed.CommandResult));
        if (command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var name, ..] && !name.StartsWith('-'))
        {
            throw at.Error(Wording.Unknown("command", name, [.. command.Subcommands.Select(subcommand => subcommand.Name)]));
        }

        // The parser takes an option that it does not know for an argument.
        var unknownOption = parsed.Tokens.FirstOrDefault(
            token => token.Type == TokenType.Argument && token.Value.StartsWith("--", StringComparison.Ordinal));
        if (unknownOption is not null)
        {
            var options = command.Options.Select(option => option.Name).Append("--help").Distinct().ToArray();
            throw at.Error(Wording.Unknown("option", unknownOption.Value, options));
        }

        throw at.Error($"{parsed.Errors[0].Message} See {at} --help.");
    }

    /// <summary>Cuts each subcommand's description to its first line, since the examples would clutter their list.</summary>
    public static void HideSubcommandExamples(Command command)
    {
        foreach (var subcommand in command.Subcommands)
        {
            subcommand.Description = subcommand.Description?.Split('\n')[0];
        }
    }

    private static string PathOf(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{PathOf(parent)} {result.Command.Name}" : "fleet";
}
