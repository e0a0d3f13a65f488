using System.CommandLine;

namespace Fleet.Cli;

/// <summary>Adds several options to a command at once.</summary>
internal static class CommandExtensions
{
    /// <summary>Adds the options in the order in which the help lists them.</summary>
    public static void AddOptions(this Command command, params IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            command.Add(option);
        }
    }
}
