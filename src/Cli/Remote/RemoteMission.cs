using System.Net.ServerSentEvents;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Dashboard;
using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Gateway;
using Fleet.Planning.Missions;

namespace Fleet.Cli.Remote;

/// <summary>One mission on a server. Submitting and watching retry, so they survive a restart of the server.</summary>
internal sealed class RemoteMission(ApiClient server, string id)
{
    private const int SubmitTries = 5;
    private const int WatchTries = 60;

    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    public string Id => id;

    private string Path => Api.Path("missions", id);

    /// <summary>Checks a scenario locally, sends it with the files that it names, and shows the server's warnings.</summary>
    public static async Task<RemoteMission> SubmitAsync(
        ApiClient server, SubmitRequest request, Terminal terminal, CancellationToken cancellation)
    {
        var scenario = InputFile.FromDisk(request.Path);
        var files = await Task.Run(() => request.ReadNamedFiles(scenario), cancellation).WaitAsync(cancellation);

        // All attempts have the same key, so that a retry cannot make a second mission.
        var idempotencyKey = request.IdempotencyKey ?? Guid.NewGuid().ToString();
        var accepted = await RetryAsync(SubmitTries, SendAsync, cancellation);
        foreach (var warning in accepted["warnings"]!.AsArray())
        {
            terminal.Warn((string)warning!);
        }

        return new RemoteMission(server, (string)accepted["id"]!);

        Task<JsonNode> SendAsync() => server.SendAsync(request.ToHttpRequest(scenario, files, idempotencyKey), cancellation);
    }

    /// <summary>Asks the server to pause, resume or cancel the mission, and returns the mission's status.</summary>
    public Task<JsonNode> ControlAsync(string action, CancellationToken cancellation) =>
        server.PostAsync($"{Path}/{action}", [], cancellation);

    /// <summary>Shows the mission's progress and each change of its state, until it ends.</summary>
    public async Task WatchAsync(Terminal terminal, CancellationToken cancellation)
    {
        string? lastLine = null;
        await terminal.WithProgressAsync("Flying", FollowWithRetriesAsync);

        Task<JsonNode> FollowWithRetriesAsync(Action<double, double?> progress) =>
            RetryAsync(WatchTries, () => FollowAsync(status => Show(status, progress), cancellation), cancellation);

        void Show(JsonNode status, Action<double, double?> progress)
        {
            progress((double)status["slot"]!, (double?)status["slots"]);
            var waiting = status["waitingFor"] is { } cause ? $", waiting for {cause}" : "";
            var line = $"Mission {id} is {status["state"]}{waiting}.";
            if (line != lastLine)
            {
                lastLine = line;
                terminal.Say(line);
            }
        }
    }

    /// <summary>Prints the mission's result, and writes it to the folder if there is one. Throws if it has no result.</summary>
    public async Task DeliverAsync(bool asJson, OutputFolder? folder, Terminal terminal, CancellationToken cancellation)
    {
        var status = await server.GetAsync(Path, cancellation);
        if (status["result"] is not { } result)
        {
            throw MissingResultError(status);
        }

        var json = result.ToJsonString(ResultDocument.Json) + "\n";
        var text = asJson ? json : await GetSummaryTextAsync(cancellation);
        if (folder is not null)
        {
            folder.Create("result.json").Write(json);
            folder.Create(ReportPage.FileName).Write(await GetReportPageAsync(cancellation));
            folder.Commit();
        }

        terminal.Out.Write(text);
        foreach (var warning in result["warnings"]?.AsArray() ?? [])
        {
            terminal.Warn((string)warning!);
        }
    }

    /// <summary>Repeats an attempt that fails with an <see cref="IOException"/>. The last try's failure is thrown.</summary>
    private static async Task<T> RetryAsync<T>(int tries, Func<Task<T>> attempt, CancellationToken cancellation)
    {
        for (var tried = 1; ; tried++)
        {
            try
            {
                return await attempt();
            }
            catch (IOException) when (tried < tries)
            {
                await Task.Delay(RetryDelay, cancellation);
            }
        }
    }

    private Exception MissingResultError(JsonNode status)
    {
        var failure = status["failure"];
        if (failure is not null && (bool?)failure["infeasible"] == true)
        {
            return new InfeasibleException((string)failure["message"]!);
        }

        var message = $"mission {id} is {status["state"]}, so it has no result. {failure?["message"]}";
        return new InvalidOperationException(message.TrimEnd());
    }

    private async Task<string> GetSummaryTextAsync(CancellationToken cancellation)
    {
        var summary = await server.GetAsync($"{Path}/summary", cancellation);
        return SummaryText.Of(summary.Deserialize<Summary>(ResultDocument.Json)!);
    }

    private async Task<string> GetReportPageAsync(CancellationToken cancellation)
    {
        using var response = await server.OpenAsync(new HttpRequestMessage(HttpMethod.Get, $"{Path}/report"), cancellation);
        return await response.Content.ReadAsStringAsync(cancellation);
    }

    /// <summary>Shows each status in the event stream, and returns the one with which the mission ends.</summary>
    private async Task<JsonNode> FollowAsync(Action<JsonNode> show, CancellationToken cancellation)
    {
        using var response = await server.OpenAsync(
            new HttpRequestMessage(HttpMethod.Get, $"{Path}/events?frames=false"), cancellation);
        var events = await response.Content.ReadAsStreamAsync(cancellation);
        await foreach (var item in SseParser.Create(events).EnumerateAsync(cancellation))
        {
            var status = JsonNode.Parse(item.Data)!;
            show(status);
            if (status["endedAt"] is not null)
            {
                return status;
            }
        }

        throw new IOException("the server closed the event stream.");
    }
}
