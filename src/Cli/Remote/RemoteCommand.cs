using System.CommandLine;
using System.Text.Json.Nodes;
using Fleet.Formats.Results;
using Fleet.Gateway;

namespace Fleet.Cli.Remote;

/// <summary>One call of a command against a server.</summary>
internal sealed record Call(ApiClient Server, ParseResult Arguments, Terminal Terminal, bool AsJson, CancellationToken Cancellation)
{
    /// <summary>Prints what the server said: as it is, or as a sentence.</summary>
    public void Report(JsonNode answer, string sentence) =>
        Terminal.Out.WriteLine(AsJson ? answer.ToJsonString(ResultDocument.Json) : sentence);

    public async Task PostAsync(string path, JsonObject body, Func<JsonNode, string> sentence)
    {
        var answer = await Server.PostAsync(path, body, Cancellation);
        Report(answer, sentence(answer));
    }

    public async Task DeleteAsync(params string[] segments)
    {
        await Server.DeleteAsync(Api.Path(segments), Cancellation);
        Report(new JsonObject { ["id"] = segments[^1] }, $"Removed {segments[^1]}.");
    }

    /// <summary>Prints all pages of a list: as they are, or some of their fields as a table.</summary>
    public async Task ListAsync(string path, params string[] fields)
    {
        var items = await Server.ListAsync(path, Cancellation);
        string[][] rows = [fields, .. items.Select(item => Array.ConvertAll(fields, field => Cell(item![field])))];
        Report(new JsonObject { ["items"] = items }, SummaryText.Columns(rows, figures: false).TrimEnd());
    }

    private static string Cell(JsonNode? value) => value switch
    {
        null => "-",
        JsonObject fields => string.Join(", ", fields.Select(field => Cell(field.Value))),
        _ => value.AsValue().TryGetValue<double>(out var number) ? $"{number:0.######}" : value.ToString(),
    };
}

/// <summary>A command that works through a server's API.</summary>
internal sealed class RemoteCommand : Command
{
    public RemoteCommand(
        string name, string description, string example, Terminal terminal, Symbol[] inputs, Func<Call, Task> run)
        : base(name, $"{description}\n\nExample: {example}")
    {
        var url = new Option<string>("--server")
        {
            Description =
                $"The server, or else FLEET_SERVER. Its key is in {Terminal.ApiKeyVariable}. [default: {ApiClient.DefaultUrl}]",
            HelpName = "URL",
        };
        var json = new Option<bool>("--json") { Description = "Prints the answer as one JSON object." };
        inputs.OfType<Argument>().ToList().ForEach(Add);
        inputs.OfType<Option>().Concat([url, json]).ToList().ForEach(Add);
        SetAction(async (arguments, cancellation) =>
        {
            using var server = new ApiClient(arguments.GetValue(url) ?? terminal.Variable("FLEET_SERVER") ?? ApiClient.DefaultUrl,
                terminal.Variable(Terminal.ApiKeyVariable));
            await run(new Call(server, arguments, terminal, arguments.GetValue(json), cancellation));
        });
    }
}
