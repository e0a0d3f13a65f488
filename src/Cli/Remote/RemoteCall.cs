using System.CommandLine;
using System.Text.Json.Nodes;
using Fleet.Formats.Results;
using Fleet.Gateway;

namespace Fleet.Cli.Remote;

/// <summary>One invocation of a <see cref="RemoteCommand"/>, with the usual ways to call the API and print its answer.</summary>
internal sealed record RemoteCall(
    ApiClient Server, ParseResult Arguments, Terminal Terminal, bool AsJson, CancellationToken Cancellation)
{
    /// <summary>Prints <paramref name="answer"/> with <c>--json</c>, and <paramref name="text"/> without it.</summary>
    public void Report(JsonNode answer, string text) =>
        Terminal.Out.WriteLine(AsJson ? answer.ToJsonString(ResultDocument.Json) : text);

    /// <summary>Posts a body and prints the answer, which <paramref name="describe"/> puts into words.</summary>
    public async Task PostAsync(string path, JsonObject body, Func<JsonNode, string> describe)
    {
        var answer = await Server.PostAsync(path, body, Cancellation);
        Report(answer, describe(answer));
    }

    /// <summary>Deletes the resource at a path, whose last segment is its id, and says so.</summary>
    public async Task DeleteAsync(params string[] segments)
    {
        await Server.DeleteAsync(Api.Path(segments), Cancellation);
        var id = segments[^1];
        Report(new JsonObject { ["id"] = id }, $"Removed {id}.");
    }

    /// <summary>Prints all pages of a list: whole items with <c>--json</c>, or else a table of the given fields.</summary>
    public async Task ListAsync(string path, params string[] fields)
    {
        var items = await Server.ListAsync(path, Cancellation);
        var rows = items.Select(item => Array.ConvertAll(fields, field => CellText(item![field])));
        var table = SummaryText.Columns([fields, .. rows], alignRight: false);
        Report(new JsonObject { ["items"] = items }, table.TrimEnd());
    }

    private static string CellText(JsonNode? value) => value switch
    {
        null => "-",
        JsonObject fields => string.Join(", ", fields.Select(field => CellText(field.Value))),
        _ when value.AsValue().TryGetValue<double>(out var number) => $"{number:0.######}",
        _ => value.ToString(),
    };
}
