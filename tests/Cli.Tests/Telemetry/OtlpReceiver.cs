using System.Collections.Concurrent;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace Fleet.Cli.Tests.Telemetry;

internal sealed record Span(string Trace, string Id, string Parent, string Name);

/// <summary>Takes OTLP over HTTP on loopback. The numbers are those of the fields in OpenTelemetry's protocol.</summary>
internal sealed class OtlpReceiver : IAsyncDisposable
{
    private readonly ConcurrentQueue<(string Path, ByteString Body)> _posts = new();
    private readonly WebApplication _app;

    public OtlpReceiver()
    {
        var web = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        web.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        _app = web.Build();
        _app.Run(async http => _posts.Enqueue((http.Request.Path, await ByteString.FromStreamAsync(http.Request.Body))));
    }

    public Span[] Spans =>
        [.. Items("/v1/traces").Select(span => new Span(Hex(span, 1), Hex(span, 2), Hex(span, 4), Text(span, 5)))];

    public string[] Metrics => [.. Items("/v1/metrics").Select(metric => Text(metric, 1))];

    public (string Trace, string Name, string Value)[] LogFields =>
    [
        .. from log in Items("/v1/logs")
           from pair in Fields(log, 6)
           select (Hex(log, 9), Text(pair, 1), Text(Fields(pair, 2).Single(), 1)),
    ];

    /// <returns>Its URL.</returns>
    public async Task<string> StartAsync()
    {
        await _app.StartAsync();
        return _app.Urls.Single();
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private static string Hex(ByteString message, int field) =>
        string.Concat(Fields(message, field).Select(bytes => Convert.ToHexStringLower(bytes.Span)));

    private static string Text(ByteString message, int field) =>
        string.Concat(Fields(message, field).Select(bytes => bytes.ToStringUtf8()));

    private static IEnumerable<ByteString> Fields(ByteString message, int field)
    {
        using var input = message.CreateCodedInput();
        while (input.ReadTag() is > 0 and var tag)
        {
            if (tag == WireFormat.MakeTag(field, WireFormat.WireType.LengthDelimited))
            {
                yield return input.ReadBytes();
            }
            else
            {
                input.SkipLastField();
            }
        }
    }

    private IEnumerable<ByteString> Items(string path) => _posts.Where(post => post.Path == path)
        .SelectMany(post => Fields(post.Body, 1)).SelectMany(resource => Fields(resource, 2))
            .SelectMany(scope => Fields(scope, 2));
}
