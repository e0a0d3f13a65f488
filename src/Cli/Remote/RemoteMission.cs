using System.Net.Http.Headers;
using System.Net.ServerSentEvents;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Dashboard;
using Fleet.Formats.Input;
using Fleet.Formats.Results;
using Fleet.Formats.Scenarios;
using Fleet.Gateway;
using Fleet.Gateway.Routes;
using Fleet.Missions;
using Fleet.Planning.Missions;

namespace Fleet.Cli.Remote;

/// <summary>One mission on a server. Submitting and watching ride out a restart of the server.</summary>
internal sealed class RemoteMission(ApiClient server, string id)
{
    private const int SubmitTries = 5;
    private const int WatchTries = 60;

    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    public string Id => id;

    private string Path => Api.Path("missions", id);

    /// <summary>Checks a scenario here, which also shows what files it names, and sends it with them.</summary>
    public static async Task<RemoteMission> SubmitAsync(
        ApiClient server, MissionOrder order, Terminal terminal, CancellationToken cancellation)
    {
        var (scenario, beside, files) =
            (InputFile.FromDisk(order.Path), ScenarioContext.Beside(order.Path, _ => { }), new Dictionary<string, InputFile>());
        var noting = beside with { Open = (path, at) => files[path] = beside.Open(path, at) };
        await Task.Run(() => ScenarioReader.Read(scenario, order.Overrides, noting).Dispose(), cancellation)
            .WaitAsync(cancellation);
        var idempotencyKey = order.IdempotencyKey ?? Guid.NewGuid().ToString();
        var accepted = await RetryAsync(SubmitTries, () => server.SendAsync(Request(), cancellation), cancellation);
        accepted["warnings"]!.AsArray().ToList().ForEach(warning => terminal.Warn((string)warning!));
        return new RemoteMission(server, (string)accepted["id"]!);

        HttpRequestMessage Request()
        {
            var form = new MultipartFormDataContent { { new StreamContent(scenario.OpenRaw()), "scenario", "scenario.json" } };
            Array.ForEach(order.Overrides, assignment => form.Add(new StringContent(assignment), "set"));
            foreach (var (path, file) in files)
            {
                form.Add(new StreamContent(file.OpenRaw())
                {
                    Headers =
                    {
                        ContentDisposition = new ContentDispositionHeaderValue("form-data") { Name = "file", FileNameStar = path },
                    },
                });
            }

            // Waiting for the go-ahead lets a refusal such as 413 arrive before the upload is cut off.
            return new HttpRequestMessage(
                HttpMethod.Post, order.Fleet is null ? "missions" : $"missions?fleet={Uri.EscapeDataString(order.Fleet)}")
            {
                Content = form,
                Headers =
                {
                    { Api.IdempotencyKey, Uri.EscapeDataString(idempotencyKey) },
                    { "Expect", "100-continue" },
                },
            };
        }
    }

    public Task<JsonNode> ControlAsync(string action, CancellationToken cancellation) =>
        server.PostAsync($"{Path}/{action}", [], cancellation);

    /// <summary>Shows its progress until it ends.</summary>
    public async Task WatchAsync(Terminal terminal, CancellationToken cancellation)
    {
        string? said = null;
        await terminal.WithProgressAsync(
            "Flying", progress => RetryAsync(WatchTries, () => FollowAsync(Show(progress), cancellation), cancellation));

        Action<JsonNode> Show(Action<double, double?> progress) => status =>
        {
            progress((double)status["slot"]!, (double?)status["slots"]);
            var waiting = status["waitingFor"] is { } cause ? $", waiting for {cause}" : "";
            if ($"Mission {id} is {status["state"]}{waiting}." is var line && line != said)
            {
                terminal.Say(said = line);
            }
        };
    }

    /// <summary>Prints its result, or throws what stands in the way.</summary>
    public async Task DeliverAsync(bool asJson, OutputFolder? folder, Terminal terminal, CancellationToken cancellation)
    {
        var mission = await server.GetAsync(Path, cancellation);
        if (mission["result"] is not { } result)
        {
            throw (bool?)mission["failure"]?["infeasible"] == true
                ? new InfeasibleException((string)mission["failure"]!["message"]!)
                : new InvalidOperationException(
                    $"mission {id} is {mission["state"]}, so it has no result. {mission["failure"]?["message"]}".TrimEnd());
        }

        var json = result.ToJsonString(ResultDocument.Json) + "\n";
        var text = asJson ? json
            : SummaryText.Of((await server.GetAsync($"{Path}/summary", cancellation)).Deserialize<Summary>(ResultDocument.Json)!);
        folder?.Create("result.json").Write(json);
        folder?.Create(ReportPage.FileName).Write(await ReportAsync(cancellation));
        folder?.Commit();
        terminal.Out.Write(text);
    }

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

    private async Task<string> ReportAsync(CancellationToken cancellation)
    {
        using var response = await server.OpenAsync(new HttpRequestMessage(HttpMethod.Get, $"{Path}/report"), cancellation);
        return await response.Content.ReadAsStringAsync(cancellation);
    }

    private async Task<JsonNode> FollowAsync(Action<JsonNode> show, CancellationToken cancellation)
    {
        using var response = await server.OpenAsync(
            new HttpRequestMessage(HttpMethod.Get, $"{Path}/events?frames=false"), cancellation);
        await foreach (var item in SseParser.Create(await response.Content.ReadAsStreamAsync(cancellation))
            .EnumerateAsync(cancellation))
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

/// <summary>A scenario file to submit, and how.</summary>
internal sealed record MissionOrder(string Path, string[] Overrides, string? Fleet, string? IdempotencyKey = null);
