using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Input;
using Fleet.Gateway;
using Fleet.Planning.Missions;

namespace Fleet.Cli.Remote;

/// <summary>A client of a Fleet server's API. Refusals become the exceptions that give the tool's exit codes.</summary>
internal sealed class ApiClient : IDisposable
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    private const int PageSize = 1000;

    private static readonly TimeSpan RequestTimeout = TimeSpan.FromMinutes(10);

    private readonly HttpClient _http;

    public ApiClient(string url, string? key)
    {
        if (!Uri.TryCreate($"{url.TrimEnd('/')}{Api.Root}/", UriKind.Absolute, out var root)
            || root.Scheme is not ("http" or "https"))
        {
            throw new Location("--server").Expected($"a URL such as {DefaultUrl}", Wording.Quote(url));
        }

        var keyLocation = new Location(Terminal.ApiKeyVariable);
        if (key is null)
        {
            throw keyLocation.Expected("a key for the server", "none");
        }

        var isPrintableAscii = key.All(letter => letter is >= ' ' and <= '~');
        if (!isPrintableAscii)
        {
            throw keyLocation.Expected("a key for the server", "characters that no key has");
        }

        _http = new HttpClient
        {
            BaseAddress = root,
            Timeout = RequestTimeout,
            DefaultRequestHeaders = { Authorization = new AuthenticationHeaderValue("Bearer", key) },
        };
    }

    public Task<JsonNode> GetAsync(string path, CancellationToken cancellation) =>
        SendAsync(new HttpRequestMessage(HttpMethod.Get, path), cancellation);

    public Task<JsonNode> PostAsync(string path, JsonObject body, CancellationToken cancellation) =>
        SendAsync(new HttpRequestMessage(HttpMethod.Post, path) { Content = JsonContent.Create(body) }, cancellation);

    public Task DeleteAsync(string path, CancellationToken cancellation) =>
        SendAsync(new HttpRequestMessage(HttpMethod.Delete, path), cancellation);

    /// <summary>Returns the items of all pages of a list. The path may have a query.</summary>
    public async Task<JsonArray> ListAsync(string path, CancellationToken cancellation)
    {
        var items = new JsonArray();
        var separator = path.Contains('?') ? '&' : '?';
        var cursor = "";
        while (cursor is not null)
        {
            var page = await GetAsync($"{path}{separator}limit={PageSize}&cursor={Uri.EscapeDataString(cursor)}", cancellation);
            foreach (var item in page["items"]!.AsArray())
            {
                items.Add(item!.DeepClone());
            }

            cursor = (string?)page["next"];
        }

        return items;
    }

    /// <summary>Sends and disposes of a request. Returns the answer's JSON, or an empty object for no content.</summary>
    public async Task<JsonNode> SendAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        using var response = await OpenAsync(request, cancellation);
        return await JsonOfAsync(response, cancellation) ?? new JsonObject();
    }

    /// <summary>Sends and disposes of a request. Returns a successful response, whose body is still to be read.</summary>
    /// <exception cref="IOException">The server could not be reached, is busy or has failed. A retry may succeed.</exception>
    public async Task<HttpResponseMessage> OpenAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        using (request)
        {
            try
            {
                var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
                if (!response.IsSuccessStatusCode)
                {
                    throw await RefusalAsync(response, cancellation);
                }

                return response;
            }
            catch (HttpRequestException failure)
            {
                var server = _http.BaseAddress!.GetLeftPart(UriPartial.Authority);
                throw new IOException($"{server} did not answer. {failure.GetBaseException().Message}");
            }
        }
    }

    public void Dispose() => _http.Dispose();

    private static async Task<JsonNode?> JsonOfAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        try
        {
            return JsonNode.Parse(await response.Content.ReadAsStringAsync(cancellation));
        }
        catch (JsonException) when (!response.IsSuccessStatusCode || response.StatusCode == HttpStatusCode.NoContent)
        {
            return null;
        }
    }

    /// <summary>Returns the exception that stands for an unsuccessful response, and disposes of the response.</summary>
    private static async Task<Exception> RefusalAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        using (response)
        {
            var problem = await JsonOfAsync(response, cancellation) as JsonObject;
            var detail = problem?["detail"]?.ToString() ?? response.ReasonPhrase;
            var message = $"the server answered {(int)response.StatusCode}. {detail}";
            return response.StatusCode switch
            {
                HttpStatusCode.UnprocessableEntity => new InfeasibleException(detail ?? message),
                HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError => new IOException(message),
                _ => new InputException(message),
            };
        }
    }
}
