using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Gateway;
using Fleet.Gateway.Routes;

namespace Fleet.LoadTest;

/// <param name="Status">0 if there was no answer.</param>
internal sealed record Reply(int Status, JsonObject Body)
{
    public bool IsSuccess => Status is >= 200 and < 300;

    /// <summary>Whether the request may or may not have taken effect.</summary>
    public bool IsUnsure => Status is 0 or >= 500;

    public bool IsBusy => Status == (int)HttpStatusCode.TooManyRequests;

    public string Reason => $"{(Status == 0 ? "no answer" : $"{Status}")}: {Body["detail"] ?? "no cause given"}";
}

/// <summary>
/// The service under test. A refusal is a measurement here, so it comes back as a reply and not as an exception.
/// </summary>
/// <param name="own">Null for a server that the user named.</param>
internal sealed class ServiceUnderTest(string url, string key, OwnService? own) : IDisposable
{
    private const int MostBatchesInFlight = 256;
    private const int MostCallsInFlight = 16;

    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    private readonly SemaphoreSlim _controlTurns = new(MostCallsInFlight);

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = own is null, AllowAutoRedirect = false })
    {
        BaseAddress = new Uri($"{url.TrimEnd('/')}{Api.Root}/"),
        Timeout = TimeSpan.FromSeconds(60),
        DefaultRequestHeaders = { Authorization = new("Bearer", key) },
    };

    public OwnService? Own => own;

    /// <summary>The server, without any password in its URL. Null for the tester's own.</summary>
    public string? Name =>
        own is null ? _http.BaseAddress!.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped) : null;

    /// <summary>Bounds the connections and memory that batches take. Their wait for a turn counts as latency.</summary>
    public SemaphoreSlim BatchTurns { get; } = new(MostBatchesInFlight);

    /// <summary>Apart from the other calls, so that a queue of submissions does not hide how the first missions fare.</summary>
    public SemaphoreSlim SubmissionTurns { get; } = new(MostCallsInFlight);

    /// <summary>Posts something once in effect. While its outcome is unknown, it is sent again under the same key.</summary>
    /// <returns>An unsure reply only if patience ran out.</returns>
    public async Task<Reply> PostOnceAsync(string path, ReadOnlyMemory<byte> body, CancellationToken patience)
    {
        var idempotencyKey = $"{Guid.NewGuid():N}";
        var first = await SendAsync(Request(), patience);
        return first.IsUnsure ? await InsistAsync(Request, patience) : first;

        HttpRequestMessage Request() => new(HttpMethod.Post, path)
        {
            Content = new ReadOnlyMemoryContent(body) { Headers = { ContentType = new("application/json") } },
            Headers = { { Api.IdempotencyKey, idempotencyKey } },
        };
    }

    /// <summary>Makes a call that is harmless to repeat, until it is answered or patience runs out.</summary>
    public async Task<Reply> ControlAsync(HttpMethod method, string path, CancellationToken patience)
    {
        await _controlTurns.WaitAsync(CancellationToken.None);
        try
        {
            return await InsistAsync(() => new HttpRequestMessage(method, path), patience);
        }
        finally
        {
            _controlTurns.Release();
        }
    }

    public Task<Stream> OpenAsync(string path, CancellationToken cancellation) =>
        _http.GetStreamAsync(new Uri(path, UriKind.Relative), cancellation);

    public void Dispose()
    {
        _http.Dispose();
        BatchTurns.Dispose();
        SubmissionTurns.Dispose();
        _controlTurns.Dispose();
    }

    private async Task<Reply> InsistAsync(Func<HttpRequestMessage> request, CancellationToken patience)
    {
        Reply reply;
        while ((reply = await SendAsync(request(), patience)) is { IsUnsure: true } or { IsBusy: true }
            && !patience.IsCancellationRequested)
        {
            await Task.Delay(RetryDelay, patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return reply.IsBusy ? reply with { Status = 0 } : reply;
    }

    private async Task<Reply> SendAsync(HttpRequestMessage request, CancellationToken patience)
    {
        try
        {
            using var response = await _http.SendAsync(request, patience);
            return new Reply(
                (int)response.StatusCode, ObjectIn(await response.Content.ReadAsByteArrayAsync(CancellationToken.None)));
        }
        catch (Exception failure) when (failure is HttpRequestException or OperationCanceledException)
        {
            return new Reply(
                0, new JsonObject { ["detail"] = failure is HttpRequestException ? failure.Message : "the time was up." });
        }
        finally
        {
            request.Dispose();
        }
    }

    private static JsonObject ObjectIn(byte[] body)
    {
        try
        {
            return body.Length == 0 ? [] : JsonNode.Parse(body) as JsonObject ?? [];
        }
        catch (JsonException)
        {
            return [];
        }
    }
}
