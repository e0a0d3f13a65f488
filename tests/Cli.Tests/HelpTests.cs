using System.CommandLine;
using System.CommandLine.Parsing;

namespace Fleet.Cli.Tests;

public class HelpTests
{
    [Fact]
    public async Task Every_command_has_an_example_that_it_accepts()
    {
        var root = FleetCommand.Root(new Terminal(TextWriter.Null, TextWriter.Null, ErrorIsScreen: false));
        var paths = Paths(root).ToArray();

        Assert.Contains(["uavs", "recharge"], paths);
        foreach (var path in paths)
        {
            var help = (await Tool.RunAsync([.. path, "--help"])).Out;
            var example = Assert.Single(help.Split('\n'), line => line.Contains("Example: fleet "));
            string[] words = [.. CommandLineParser.SplitCommandLine(example).Skip(2).TakeWhile(word => word != ">")];

            Assert.Equal(path, words.Take(path.Length));
            Assert.Empty(root.Parse(words).Errors);
        }
    }

    private static IEnumerable<string[]> Paths(Command command) =>
        [[], .. command.Subcommands.SelectMany(child => Paths(child).Select(path => (string[])[child.Name, .. path]))];
}
