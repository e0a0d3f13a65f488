using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Gateway;

namespace Fleet.LoadTest;

/// <summary>
/// The tester's client of the service. A refusal is a measurement here, so it comes back as a reply and not as an exception.
/// </summary>
/// <param name="own">Null for a server that the user named.</param>
internal sealed class ServiceUnderTest(string url, string key, OwnService? own) : IDisposable
{
    private const int MaxBatchesInFlight = 256;
    private const int MaxCallsInFlight = 16;

    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    private readonly SemaphoreSlim _controlPermits = new(MaxCallsInFlight);

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = own is null, AllowAutoRedirect = false })
    {
        BaseAddress = new Uri($"{url.TrimEnd('/')}{Api.Root}/"),
        Timeout = TimeSpan.FromSeconds(60),
        DefaultRequestHeaders = { Authorization = new("Bearer", key) },
    };

    /// <summary>The service if it runs in this process, or null for a server that the user named.</summary>
    public OwnService? Own => own;

    /// <summary>The server, without any password in its URL. Null for the tester's own.</summary>
    public string? Name =>
        own is null ? _http.BaseAddress!.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped) : null;

    /// <summary>Bounds the connections and memory that batches take. Their wait for a permit counts as latency.</summary>
    public SemaphoreSlim BatchPermits { get; } = new(MaxBatchesInFlight);

    /// <summary>Bounds submissions apart from polls, so that their queue does not hide how the first missions fare.</summary>
    public SemaphoreSlim SubmissionPermits { get; } = new(MaxCallsInFlight);

    /// <summary>Posts a body to take effect once. While its outcome is unknown, it is sent again under the same key.</summary>
    /// <returns>The reply, which is unanswered only if the deadline has passed.</returns>
    public async Task<Reply> PostOnceAsync(string path, ReadOnlyMemory<byte> body, CancellationToken deadline)
    {
        var idempotencyKey = $"{Guid.NewGuid():N}";
        var first = await SendAsync(Request(), deadline);
        return first.IsUnanswered ? await SendUntilAnsweredAsync(Request, deadline) : first;

        HttpRequestMessage Request() => new(HttpMethod.Post, path)
        {
            Content = new ReadOnlyMemoryContent(body) { Headers = { ContentType = new("application/json") } },
            Headers = { { Api.IdempotencyKey, idempotencyKey } },
        };
    }

    /// <summary>Makes a call that is harmless to repeat, until it is answered or the deadline passes.</summary>
    public async Task<Reply> ControlAsync(HttpMethod method, string path, CancellationToken deadline)
    {
        await _controlPermits.WaitAsync(CancellationToken.None);
        try
        {
            return await SendUntilAnsweredAsync(() => new HttpRequestMessage(method, path), deadline);
        }
        finally
        {
            _controlPermits.Release();
        }
    }

    /// <summary>Opens an event stream. Unlike the other calls, it throws if the service refuses.</summary>
    public Task<Stream> OpenAsync(string path, CancellationToken cancellation) =>
        _http.GetStreamAsync(new Uri(path, UriKind.Relative), cancellation);

    public void Dispose()
    {
        _http.Dispose();
        BatchPermits.Dispose();
        SubmissionPermits.Dispose();
        _controlPermits.Dispose();
    }

    /// <summary>Repeats a request while it is unanswered or the service is busy, until the deadline.</summary>
    private async Task<Reply> SendUntilAnsweredAsync(Func<HttpRequestMessage> createRequest, CancellationToken deadline)
    {
        var reply = await SendAsync(createRequest(), deadline);
        while ((reply.IsUnanswered || reply.IsBusy) && !deadline.IsCancellationRequested)
        {
            await Task.Delay(RetryDelay, deadline).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            reply = await SendAsync(createRequest(), deadline);
        }

        // An earlier attempt may have taken effect, so a last answer of "busy" is not a refusal.
        return reply.IsBusy ? reply with { Status = Reply.NoAnswer } : reply;
    }

    private async Task<Reply> SendAsync(HttpRequestMessage request, CancellationToken deadline)
    {
        try
        {
            using var response = await _http.SendAsync(request, deadline);
            var body = await response.Content.ReadAsByteArrayAsync(CancellationToken.None);
            return new Reply((int)response.StatusCode, ParseObjectOrEmpty(body));
        }
        catch (Exception failure) when (failure is HttpRequestException or OperationCanceledException)
        {
            var detail = failure is HttpRequestException ? failure.Message : "the time was up.";
            return new Reply(Reply.NoAnswer, new JsonObject { ["detail"] = detail });
        }
        finally
        {
            request.Dispose();
        }
    }

    private static JsonObject ParseObjectOrEmpty(byte[] body)
    {
        if (body.Length == 0)
        {
            return [];
        }

        try
        {
            return JsonNode.Parse(body) as JsonObject ?? [];
        }
        catch (JsonException)
        {
            return [];
        }
    }
}
