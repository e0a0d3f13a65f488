using System.CommandLine;
using Fleet.Formats.Input;
using Fleet.Gateway;
using Fleet.Gateway.Dashboard;

namespace Fleet.Cli.Service;

/// <summary>The options of a process that serves the HTTP API.</summary>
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
        "--max-body-mib", "The largest request.", Defaults.MaxBodyBytes / BytesPerMiB, min: 1, max: 1024);

    private readonly NumberFlag<int> _requestsPerS = new(
        "--requests-per-s", "The most requests a second for each key.", Defaults.RequestsPerS, min: 1, max: 10_000_000);

    private readonly Option<string> _mapTiles = new("--map-tiles")
    {
        Description = "Where the dashboard gets map tiles: a URL with {z}, {x} and {y}. Without it, it needs no network.",
        HelpName = "URL",
    };

    public GatewayFlags(Command command)
    {
        command.AddOptions(_urls, _certificate, _maxBodyMiB, _requestsPerS, _mapTiles);
    }

    public GatewayRole Read(ParseResult arguments, Terminal terminal)
    {
        var certificate = Certificates.Load(arguments.GetValue(_certificate), terminal);
        var urls = arguments.GetRequiredValue(_urls).Split(';', StringSplitOptions.TrimEntries);
        foreach (var url in urls)
        {
            CheckUrl(url, hasCertificate: certificate is not null, terminal);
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

    /// <summary>Throws if the gateway cannot listen at a URL, and warns if keys would cross a network in clear.</summary>
    private static void CheckUrl(string url, bool hasCertificate, Terminal terminal)
    {
        // Kestrel takes the hosts * and + to mean every address, but Uri cannot parse them.
        var withoutWildcard = url.Replace("//*", "//0.0.0.0").Replace("//+", "//0.0.0.0");
        if (!Uri.TryCreate(withoutWildcard, UriKind.Absolute, out var parsed)
            || parsed is not { Scheme: "http" or "https", PathAndQuery: "/" })
        {
            throw new Location("--urls").Expected($"a URL such as {Remote.ApiClient.DefaultUrl}", Wording.Quote(url));
        }

        if (parsed.Scheme == "https" && !hasCertificate)
        {
            throw new Location("--certificate").Expected($"a certificate for {url}", "none");
        }

        if (parsed is { Scheme: "http", IsLoopback: false })
        {
            terminal.Warn($"{url} sends keys across the network in clear. Use https, or a proxy that does.");
        }
    }
}
