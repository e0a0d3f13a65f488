using System.CommandLine;

namespace Fleet.Cli.Remote;

/// <summary>A command that works through a server's API. It has <c>--server</c> and <c>--json</c> beside its inputs.</summary>
internal sealed class RemoteCommand : Command
{
    public RemoteCommand(
        string name, string description, string example, Terminal terminal, Symbol[] inputs, Func<RemoteCall, Task> run)
        : base(name, $"{description}\n\nExample: {example}")
    {
        var url = new Option<string>("--server")
        {
            Description =
                $"The server, or else FLEET_SERVER. Its key is in {Terminal.ApiKeyVariable}. [default: {ApiClient.DefaultUrl}]",
            HelpName = "URL",
        };
        var json = new Option<bool>("--json") { Description = "Prints the answer as one JSON object." };
        foreach (var argument in inputs.OfType<Argument>())
        {
            Add(argument);
        }

        this.AddOptions(inputs.OfType<Option>());
        this.AddOptions(url, json);
        SetAction(async (arguments, cancellation) =>
        {
            var serverUrl = arguments.GetValue(url) ?? terminal.Variable("FLEET_SERVER") ?? ApiClient.DefaultUrl;
            using var server = new ApiClient(serverUrl, terminal.Variable(Terminal.ApiKeyVariable));
            await run(new RemoteCall(server, arguments, terminal, arguments.GetValue(json), cancellation));
        });
    }
}
