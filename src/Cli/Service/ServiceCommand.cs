using System.CommandLine;
using Fleet.Gateway;
using Fleet.Gateway.Access;
using Fleet.Silo;
using Fleet.Storage;
using Fleet.Storage.Databases;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Dashboard;

namespace Fleet.Cli.Service;

/// <summary>A process that runs until it is stopped, as a silo, a gateway or both.</summary>
internal sealed class ServiceCommand : Command
{
    private static readonly TimeSpan HandOverTime = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan EvictedStopTime = TimeSpan.FromSeconds(2);

    private readonly Option<bool> _verbose = new("--verbose") { Description = "Also logs requests, and what the cluster does." };
    private readonly Option<bool> _demo = new("--demo") { Description = "Flies a demo fleet, and prints a link that signs in." };
    private readonly Terminal _terminal;
    private readonly StorageFlags _storage;
    private readonly SiloFlags? _silo;
    private readonly GatewayFlags? _gateway;
    private readonly MetricsFlags? _metrics;
    private string? _lastWait;
    private Action<string>? _listening;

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

    /// <summary>Runs <c>fleet serve</c> within another command, which is told the URL in place of the user.</summary>
    public static Task ServeAsync(string[] arguments, Terminal terminal, Action<string> listening, CancellationToken cancellation)
    {
        var serve = new ServiceCommand("serve", "", terminal, silo: true, gateway: true) { _listening = listening };
        return serve.RunAsync(serve.Parse(arguments), cancellation);
    }

    private async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        await using var database = await _storage.OpenAsync(arguments, _terminal);
        while (await RunHostAsync(arguments, database, cancellation))
        {
            _terminal.Warn("the cluster has given this silo up for dead. It rejoins as a new one.");
        }
    }

    /// <returns>Whether it stopped because the cluster evicted it.</returns>
    private async Task<bool> RunHostAsync(ParseResult arguments, Database database, CancellationToken cancellation)
    {
        var eviction = new Eviction();
        var host = Build(arguments, database, eviction);
        await host.StartAsync(cancellation);
        await AnnounceAsync(host);
        if (host is WebApplication app && _silo is not null && arguments.GetValue(_demo))
        {
            _terminal.Say($"Watch the demo at {await Demo.StartAsync(app, _terminal, cancellation)}");
        }

        var evicted = await Task.WhenAny(Task.Delay(Timeout.Infinite, cancellation), eviction.Happened) == eviction.Happened;
        using var patience = new CancellationTokenSource(evicted ? EvictedStopTime : HandOverTime);
        await StopAsync(host, patience.Token).WaitAsync(2 * (evicted ? EvictedStopTime : HandOverTime), CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return evicted && !cancellation.IsCancellationRequested;
    }

    private static async Task StopAsync(IHost host, CancellationToken patience)
    {
        await host.StopAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ((IAsyncDisposable)host).DisposeAsync();
    }

    private IHost Build(ParseResult arguments, Database database, Eviction eviction)
    {
        var web = _metrics?.IsAsked(arguments) == false ? null : WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        IHostApplicationBuilder builder = web is null ? Host.CreateEmptyApplicationBuilder(settings: null) : web;
        builder.Services.AddSingleton<IHostLifetime, CallerLifetime>();
        builder.Logging.AddSimpleConsole(console =>
            (console.SingleLine, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, "yyyy-MM-ddTHH:mm:ssZ "))
                .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
                .SetMinimumLevel(arguments.GetValue(_verbose) ? LogLevel.Information : LogLevel.Warning)
                .AddFilter("Orleans", arguments.GetValue(_verbose) ? LogLevel.Information : LogLevel.Error)

                // A failure to start reaches the user as the command's one message.
                .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);
        builder.AddTelemetry(scraped: web is not null);

        var (postgres, certificate) = (database as PostgresDatabase, _storage.ClusterCertificate(arguments, _terminal));
        if (_silo is null)
        {
            builder.Services.AddOrleansClient(client => client.UseCluster(postgres!, certificate, SayWaiting).AddDashboard());
        }
        else
        {
            builder.Services.AddSingleton<IFatalErrorHandler>(eviction).AddOrleans(silo =>
                (postgres is null ? silo.UseAlone()
                    : silo.UseCluster(postgres, _silo.Endpoints(arguments, certificate, _terminal), certificate))
                .AddFleet(database).Configure(_silo.Missions(arguments)).AddDashboard().AddSweeper());
        }

        if (web is null)
        {
            return ((HostApplicationBuilder)builder).Build();
        }

        if (_gateway is null)
        {
            return _metrics!.Build(web, _silo!.Address(arguments), arguments, _terminal);
        }

        _gateway.Configure(web, arguments, _terminal);
        var app = web.Build();
        app.UseOrleansDashboard();
        app.MapApi();
        app.MapMetrics(_terminal);
        return app;
    }

    private void SayWaiting(string cause)
    {
        if (cause != _lastWait)
        {
            _terminal.Say($"Waiting for a silo. {_lastWait = cause}");
        }
    }

    private async Task AnnounceAsync(IHost host)
    {
        if (_listening is not null)
        {
            _listening(((WebApplication)host).Urls.First());
            return;
        }

        if (host is not WebApplication app || _gateway is null)
        {
            if (host is WebApplication scraped)
            {
                _terminal.Say($"Metrics on {string.Join(" and ", scraped.Urls.Select(url => $"{url}/metrics"))}");
            }

            _terminal.Say(
                $"Silo {host.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress.ToParsableString()} is active.");
            return;
        }

        if (await app.Services.GetRequiredService<ApiKeys>().MakeFirstAdminKeyAsync() is { } secret)
        {
            _terminal.Say($"Admin key, shown only this once: {secret}");
        }

        _terminal.Say($"Listening on {string.Join(" and ", app.Urls)}");
    }
}
