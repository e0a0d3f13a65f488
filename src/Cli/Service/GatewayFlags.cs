using System.CommandLine;
using Fleet.Formats.Input;
using Fleet.Gateway;
using Fleet.Gateway.Dashboard;

namespace Fleet.Cli.Service;

internal sealed class GatewayFlags
{
    private const int BytesPerMiB = 1 << 20;

    private static readonly ApiOptions Defaults = new();

    private readonly Option<string> _urls = new("--urls")
    {
        Description = "Where to listen. Separate several with semicolons.",
        HelpName = "URL",
        DefaultValueFactory = _ => Remote.ApiClient.DefaultUrl,
    };

    private readonly Option<string> _certificate = new("--certificate")
    {
        Description = "The certificate and key for https URLs.",
        HelpName = "FILE",
    };
    private readonly NumberFlag<long> _maxBodyMiB = new(
        "--max-body-mib", "The largest request.", Defaults.MaxBodyBytes / BytesPerMiB, 1, 1024);
    private readonly NumberFlag<int> _requestsPerS = new(
        "--requests-per-s", "The most requests a second for each key.", Defaults.RequestsPerS, 1, 10_000_000);

    private readonly Option<string> _mapTiles = new("--map-tiles")
    {
        Description = "Where the dashboard gets map tiles: a URL with {z}, {x} and {y}. Without it, it needs no network.",
        HelpName = "URL",
    };

    public GatewayFlags(Command command) =>
        Array.ForEach<Option>([_urls, _certificate, _maxBodyMiB, _requestsPerS, _mapTiles], command.Add);

    public GatewayRole Read(ParseResult arguments, Terminal terminal)
    {
        var certificate = Certificates.Load(arguments.GetValue(_certificate), terminal);
        var urls = arguments.GetRequiredValue(_urls).Split(';', StringSplitOptions.TrimEntries);
        foreach (var url in urls)
        {
            if (!Uri.TryCreate(url.Replace("//*", "//0.0.0.0").Replace("//+", "//0.0.0.0"), UriKind.Absolute, out var parsed)
                || parsed is not { Scheme: "http" or "https", PathAndQuery: "/" })
            {
                throw new Location("--urls").Expected($"a URL such as {Remote.ApiClient.DefaultUrl}", Wording.Quote(url));
            }

            if (parsed.Scheme == "https" && certificate is null)
            {
                throw new Location("--certificate").Expected($"a certificate for {url}", "none");
            }

            if (parsed is { Scheme: "http", IsLoopback: false })
            {
                terminal.Warn($"{url} sends keys across the network in clear. Use https, or a proxy that does.");
            }
        }

        return new GatewayRole(urls, certificate, new ApiOptions
        {
            AdminKey = terminal.Variable(Terminal.ApiKeyVariable),
            MetricsKey = terminal.Variable(Terminal.MetricsKeyVariable),
            MapTiles = arguments.GetValue(_mapTiles) is { } tiles ? MapTiles.Parse(tiles, new Location("--map-tiles")) : null,
            MaxBodyBytes = arguments.GetValue(_maxBodyMiB) * BytesPerMiB,
            RequestsPerS = arguments.GetValue(_requestsPerS),
        });
    }
}
