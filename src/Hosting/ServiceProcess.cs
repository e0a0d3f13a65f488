using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Fleet.Hosting;

/// <summary>Runs roles in one host until it is stopped, and replaces the host when a role asks for that.</summary>
/// <param name="roles">They are configured in this order.</param>
internal sealed class ServiceProcess(params ServiceRole[] roles)
{
    // A silo that stops by choice hands its missions over. One that the cluster has evicted has nobody to hand them to.
    private static readonly TimeSpan HandOverTime = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan StopTimeBeforeRestart = TimeSpan.FromSeconds(2);

    /// <summary>Whether to log requests and the cluster's work, beside warnings and errors.</summary>
    public bool Verbose { get; init; }

    /// <summary>Called each time that a host has started.</summary>
    public required Func<IHost, Task> Started { get; init; }

    /// <summary>Called after a host has stopped, if a new one follows.</summary>
    public Action? Restarting { get; init; }

    /// <summary>Returns once the token is cancelled and the host has stopped.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        while (true)
        {
            var restart = new RestartSignal();
            var host = Build(restart);
            await host.StartAsync(stop);
            await Started(host);

            var cause = await Task.WhenAny(Task.Delay(Timeout.Infinite, stop), restart.Requested);
            var mustRestart = cause == restart.Requested;
            await StopAsync(host, mustRestart ? StopTimeBeforeRestart : HandOverTime);
            if (!mustRestart || stop.IsCancellationRequested)
            {
                return;
            }

            Restarting?.Invoke();
        }
    }

    /// <summary>Gives the host some time to stop in good order, and abandons it after twice that time.</summary>
    private static async Task StopAsync(IHost host, TimeSpan gracePeriod)
    {
        using var grace = new CancellationTokenSource(gracePeriod);
        var stopping = StopAndDisposeAsync(host, grace.Token);
        await stopping.WaitAsync(2 * gracePeriod, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static async Task StopAndDisposeAsync(IHost host, CancellationToken grace)
    {
        await host.StopAsync(grace).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await ((IAsyncDisposable)host).DisposeAsync();
    }

    private IHost Build(RestartSignal restart)
    {
        var httpRole = roles.OfType<HttpServiceRole>().SingleOrDefault();
        if (httpRole is null)
        {
            var builder = Host.CreateEmptyApplicationBuilder(settings: null);
            Configure(builder, restart, servesHttp: false);
            return builder.Build();
        }

        var webBuilder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        Configure(webBuilder, restart, servesHttp: true);
        var app = webBuilder.Build();
        httpRole.MapRoutes(app);
        return app;
    }

    private void Configure(IHostApplicationBuilder builder, RestartSignal restart, bool servesHttp)
    {
        builder.Services.AddSingleton<IHostLifetime, CallerLifetime>();
        builder.Services.AddSingleton(restart);
        AddConsoleLogs(builder.Logging);
        builder.AddTelemetry(scraped: servesHttp);
        foreach (var role in roles)
        {
            role.Configure(builder);
        }
    }

    private void AddConsoleLogs(ILoggingBuilder logging)
    {
        logging.AddSimpleConsole(console =>
        {
            console.SingleLine = true;
            console.UseUtcTimestamp = true;
            console.TimestampFormat = "yyyy-MM-ddTHH:mm:ssZ ";
        });
        logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        logging.SetMinimumLevel(Verbose ? LogLevel.Information : LogLevel.Warning);
        logging.AddFilter("Orleans", Verbose ? LogLevel.Information : LogLevel.Error);

        // A failure to start reaches the user as the command's one message.
        logging.AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);
    }
}
