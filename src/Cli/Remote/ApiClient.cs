using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Input;
using Fleet.Gateway;
using Fleet.Planning.Missions;

namespace Fleet.Cli.Remote;

/// <summary>A Fleet server's API. Its refusals become the exceptions that give the command line's exit codes.</summary>
internal sealed class ApiClient : IDisposable
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    private readonly HttpClient _http;

    public ApiClient(string url, string? key)
    {
        if (!Uri.TryCreate($"{url.TrimEnd('/')}{Api.Root}/", UriKind.Absolute, out var root)
            || root.Scheme is not ("http" or "https"))
        {
            throw new Location("--server").Expected($"a URL such as {DefaultUrl}", Wording.Quote(url));
        }

        _http = key is not null && key.All(letter => letter is >= ' ' and <= '~')
            ? new HttpClient
            {
                BaseAddress = root,
                Timeout = TimeSpan.FromMinutes(10),
                DefaultRequestHeaders = { Authorization = new AuthenticationHeaderValue("Bearer", key) }
            }
            : throw new Location(Terminal.ApiKeyVariable)
                .Expected("a key for the server", key is null ? "none" : "characters that no key has");
    }

    public Task<JsonNode> GetAsync(string path, CancellationToken cancellation) =>
        SendAsync(new HttpRequestMessage(HttpMethod.Get, path), cancellation);

    public Task<JsonNode> PostAsync(string path, JsonObject body, CancellationToken cancellation) =>
        SendAsync(new HttpRequestMessage(HttpMethod.Post, path) { Content = JsonContent.Create(body) }, cancellation);

    public Task DeleteAsync(string path, CancellationToken cancellation) =>
        SendAsync(new HttpRequestMessage(HttpMethod.Delete, path), cancellation);

    /// <summary>All pages of a list.</summary>
    public async Task<JsonArray> ListAsync(string path, CancellationToken cancellation)
    {
        var items = new JsonArray();
        for (var cursor = ""; cursor is not null;)
        {
            var page = await GetAsync(
                $"{path}{(path.Contains('?') ? '&' : '?')}limit=1000&cursor={Uri.EscapeDataString(cursor)}", cancellation);
            page["items"]!.AsArray().ToList().ForEach(item => items.Add(item!.DeepClone()));
            cursor = (string?)page["next"];
        }

        return items;
    }

    public async Task<JsonNode> SendAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        using var response = await OpenAsync(request, cancellation);
        return await JsonOfAsync(response, cancellation) ?? new JsonObject();
    }

    /// <summary>A response that succeeded, with its body still to be read.</summary>
    /// <exception cref="IOException">The server could not be reached, or is not able just now.</exception>
    public async Task<HttpResponseMessage> OpenAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        using (request)
        {
            try
            {
                var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
                return response.IsSuccessStatusCode ? response : throw await RefusalAsync(response, cancellation);
            }
            catch (HttpRequestException failure)
            {
                throw new IOException(
                    $"{_http.BaseAddress!.GetLeftPart(UriPartial.Authority)} did not answer. {failure.GetBaseException().Message}");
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

    private static async Task<Exception> RefusalAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        using (response)
        {
            var detail = (await JsonOfAsync(response, cancellation) as JsonObject)?["detail"]?.ToString()
                ?? response.ReasonPhrase;
            var message = $"the server answered {(int)response.StatusCode}. {detail}";
            return (int)response.StatusCode switch
            {
                422 => new InfeasibleException(detail ?? message),
                429 or >= 500 => new IOException(message),
                _ => new InputException(message),
            };
        }
    }
}
