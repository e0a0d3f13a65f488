using System.CommandLine;
using Fleet.Gateway;
using Fleet.Gateway.Demo;
using Fleet.Hosting;
using Fleet.Silo;
using Fleet.Storage;
using Microsoft.Extensions.Hosting;

namespace Fleet.Cli.Service;

/// <summary>A command that runs a silo, a gateway or both, until it is stopped.</summary>
internal sealed class ServiceCommand : Command
{
    private readonly Option<bool> _verbose = new("--verbose") { Description = "Also logs requests, and what the cluster does." };
    private readonly Option<bool> _demo = new("--demo") { Description = "Flies a demo fleet, and prints a link that signs in." };
    private readonly Terminal _terminal;
    private readonly StorageFlags _storage;
    private readonly SiloFlags? _silo;
    private readonly GatewayFlags? _gateway;
    private readonly MetricsFlags? _metrics;

    private ServiceCommand(string name, string description, Terminal terminal, bool silo, bool gateway)
        : base(name, description)
    {
        _terminal = terminal;
        _storage = new StorageFlags(this, mayUseFolder: silo && gateway);
        _gateway = gateway ? new GatewayFlags(this) : null;
        _silo = silo ? new SiloFlags(this) : null;
        _metrics = gateway ? null : new MetricsFlags(this);
        Add(_verbose);
        if (silo && gateway)
        {
            Add(_demo);
        }

        SetAction(RunAsync);
    }

    public static IEnumerable<Command> All(Terminal terminal) =>
    [
        new ServiceCommand("serve", "Runs a silo and the HTTP gateway in one process.\n\nExample: fleet serve --data fleet-data",
            terminal, silo: true, gateway: true),
        new ServiceCommand("silo", "Runs one silo of a cluster.\n\nExample: fleet silo --postgres \"Host=db;Database=fleet\"",
            terminal, silo: true, gateway: false),
        new ServiceCommand(
            "gateway", "Runs the HTTP gateway of a cluster.\n\nExample: fleet gateway --postgres \"Host=db;Database=fleet\"",
            terminal, silo: false, gateway: true),
    ];

    private async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        await using var database = await _storage.OpenAsync(arguments, _terminal);
        var process = new ServiceProcess([.. ReadRoles(database, arguments)])
        {
            Verbose = arguments.GetValue(_verbose),
            Started = host => AnnounceAsync(host, arguments, cancellation),
            Restarting = () => _terminal.Warn("the cluster has given this silo up for dead. It rejoins as a new one."),
        };
        await process.RunAsync(cancellation);
    }

    private IEnumerable<ServiceRole> ReadRoles(Database database, ParseResult arguments)
    {
        var cluster = _storage.ReadCluster(database, arguments, _terminal);
        if (_silo is null)
        {
            yield return new ClusterClientRole(cluster!, cause => _terminal.Say($"Waiting for a silo. {cause}"));
        }
        else
        {
            yield return _silo.Read(database, cluster, arguments, _terminal);
        }

        if (_gateway is not null)
        {
            yield return _gateway.Read(arguments, _terminal);
        }
        else if (_metrics!.IsEnabled(arguments))
        {
            yield return _metrics.Read(_silo!.Address(arguments), arguments, _terminal);
        }
    }

    /// <summary>Tells the user how to reach a host that has started, and starts the demo if it is asked for.</summary>
    private async Task AnnounceAsync(IHost host, ParseResult arguments, CancellationToken cancellation)
    {
        if (_gateway is null)
        {
            AnnounceSilo(host);
        }
        else
        {
            await AnnounceGatewayAsync(host);
        }

        var offersDemo = _silo is not null && _gateway is not null;
        if (offersDemo && arguments.GetValue(_demo))
        {
            var link = await DemoFleet.StartAsync(host, _terminal.Warn, cancellation);
            _terminal.Say($"Watch the demo at {link}");
        }
    }

    private void AnnounceSilo(IHost host)
    {
        var urls = GatewayRole.UrlsOf(host);
        if (urls.Length > 0)
        {
            _terminal.Say($"Metrics on {string.Join(" and ", urls.Select(url => $"{url}/metrics"))}");
        }

        _terminal.Say($"Silo {SiloRole.AddressIn(host)} is active.");
    }

    private async Task AnnounceGatewayAsync(IHost host)
    {
        var urls = GatewayRole.UrlsOf(host);
        if (await GatewayRole.MakeFirstAdminKeyAsync(host) is { } secret)
        {
            _terminal.Say($"Admin key, shown only this once: {secret}");
        }

        _terminal.Say($"Listening on {string.Join(" and ", urls)}");
    }
}
