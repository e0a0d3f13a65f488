using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json.Nodes;

namespace Fleet.Cli.Tests.Service;

internal sealed record Answer(int Status, JsonNode Body)
{
    public JsonNode Ok => Status is >= 200 and < 300 ? Body : throw new InvalidOperationException($"{Status}: {Body}");

    public string Detail => (string)Body["detail"];
}

/// <summary>Plain HTTP against a server that a test has started.</summary>
internal sealed record Client(string Url, string Key)
{
    public const string AdminKey = "the-admin-key-of-this-test";

    private static readonly HttpClient Http = new() { Timeout = ToolProcess.Patience };

    /// <summary>Runs the command line against this server.</summary>
    public Task<Tool> ToolAsync(params string[] arguments) =>
        Tool.RunAsync(new() { ["FLEET_API_KEY"] = Key }, [.. arguments, "--server", Url]);

    /// <param name="route">A method and a path, which is under the API's root unless it starts with a slash.</param>
    public async Task<Answer> SendAsync(string route, string body = null, string idempotencyKey = null)
    {
        using var response = await OpenAsync(route, body, idempotencyKey);
        var isJson = response.Content.Headers.ContentType?.MediaType.EndsWith("json", StringComparison.Ordinal) == true;
        return new Answer((int)response.StatusCode, isJson ? JsonNode.Parse(await response.Content.ReadAsStringAsync()) : null);
    }

    /// <summary>Sends a request until it gets an answer that is not an outage.</summary>
    public async Task<Answer> InsistAsync(string route, string body = null, string idempotencyKey = null)
    {
        Answer answer = null;
        await ToolProcess.UntilAsync(async () => (answer = await SendAsync(route, body, idempotencyKey)).Status != 503);
        return answer;
    }

    public async Task<HttpResponseMessage> OpenAsync(string route, string body = null, string idempotencyKey = null)
    {
        var (method, path) = (route.Split(' ')[0], route.Split(' ')[1]);
        using var request = new HttpRequestMessage(
            HttpMethod.Parse(method), path.StartsWith('/') ? Url + path : $"{Url}/api/v1/{path}")
        {
            Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json"),
            Headers = { Authorization = Key is null ? null : new("Bearer", Key), ExpectContinue = body?.Length > 100_000 },
        };
        request.Headers.TryAddWithoutValidation("Idempotency-Key", idempotencyKey);
        return await Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }

    public async Task<string> SubmitAsync(string scenario, string fleet = null) =>
        (string)(await InsistAsync(
            fleet is null ? "POST missions" : $"POST missions?fleet={fleet}", scenario, $"{Guid.NewGuid()}")).Ok["id"];

    public async Task<JsonNode> MissionAsync(string id) => (await InsistAsync($"GET missions/{id}")).Ok;

    /// <summary>Asks for a mission until it is as wanted. If it ends otherwise, that is an error.</summary>
    public async Task<JsonNode> UntilAsync(string id, Func<JsonNode, bool> wanted)
    {
        JsonNode mission = null;
        await ToolProcess.UntilAsync(async () => wanted(mission = await MissionAsync(id)) || mission["endedAt"] is not null);
        return wanted(mission) ? mission : throw new InvalidOperationException($"It ended first: {mission}");
    }

    public async Task<JsonNode> ResultAsync(string id) =>
        (await UntilAsync(id, mission => (string)mission["state"] == "completed"))["result"];

    public async IAsyncEnumerable<(string Type, JsonNode Data)> EventsAsync(string id)
    {
        using var patience = new CancellationTokenSource(ToolProcess.Patience);
        using var response = await OpenAsync($"GET missions/{id}/events");
        await foreach (var item in SseParser.Create(await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync())
            .EnumerateAsync(patience.Token))
        {
            yield return (item.EventType, JsonNode.Parse(item.Data));
        }
    }

    /// <summary>Makes a fleet with some UAVs of 100 Wh, named for their numbers.</summary>
    public async Task<string> FleetAsync(int uavs)
    {
        var id = $"f{Guid.NewGuid():N}";
        _ = (await SendAsync("POST fleets", $$"""{"id": "{{id}}"}""")).Ok;
        for (var uav = 1; uav <= uavs; uav++)
        {
            _ = (await SendAsync($"POST fleets/{id}/uavs", $$"""{"id": "n{{uav}}", "batteryWh": 100}""")).Ok;
        }

        return id;
    }

    public async Task<Client> AsAsync(string role, string fleet) =>
        this with { Key = (string)(await SendAsync("POST keys", $$"""{"fleet": "{{fleet}}", "role": "{{role}}"}""")).Ok["key"] };
}
