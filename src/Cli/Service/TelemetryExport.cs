using Fleet.Formats.Input;
using Fleet.Grains.Telemetry;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Fleet.Cli.Service;

/// <summary>
/// Where a service's metrics, traces and logs go. Nothing is sent unless the <c>OTEL_*</c> variables ask for it.
/// </summary>
internal static class TelemetryExport
{
    private const double DefaultSampledShare = 0.1;

    private static readonly string[] Meters = [Instruments.Name, "Microsoft.Orleans", "Microsoft.AspNetCore.*", "System.Runtime"];

    /// <param name="scraped">Whether the process has a <c>/metrics</c> route.</param>
    public static void AddTelemetry(this IHostApplicationBuilder builder, bool scraped)
    {
        // The host reads nothing else from the environment.
        var settings = builder.Configuration;
        settings.AddInMemoryCollection(new ConfigurationBuilder().AddEnvironmentVariables().Build().AsEnumerable()
            .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal)
                && !string.IsNullOrWhiteSpace(variable.Value)));
        builder.Logging.Configure(logs => logs.ActivityTrackingOptions = ActivityTrackingOptions.TraceId)
            .AddSimpleConsole(console => console.IncludeScopes = true);

        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("fleet").AddEnvironmentVariableDetector());
        if (scraped)
        {
            telemetry.WithMetrics(
                metrics => metrics.AddMeter(Meters).AddPrometheusExporter(page => page.ScopeInfoEnabled = false));
        }

        if (Otlp(settings, "METRICS") is { } sendMetrics)
        {
            telemetry.WithMetrics(metrics => metrics.AddMeter(Meters).AddOtlpExporter("metrics", sendMetrics));
        }

        if (Otlp(settings, "LOGS") is { } sendLogs)
        {
            telemetry.WithLogging(logs => logs.AddOtlpExporter("logs", sendLogs), logs => logs.IncludeFormattedMessage = true);
        }

        if (Otlp(settings, "TRACES") is { } sendTraces)
        {
            AddTraces(telemetry, settings, sendTraces);
        }
    }

    private static void AddTraces(OpenTelemetryBuilder telemetry, IConfiguration settings, Action<OtlpExporterOptions> send)
    {
        telemetry.Services.AddSingleton<IIncomingGrainCallFilter, CallTracing>()
            .AddSingleton<IOutgoingGrainCallFilter, CallTracing>();
        telemetry.WithTracing(traces =>
        {
            traces.AddSource(Instruments.Name).AddAspNetCoreInstrumentation(http => http.Filter = IsTraced)
                .AddOtlpExporter("traces", send);
            if (settings["OTEL_TRACES_SAMPLER"] is null)
            {
                traces.SetSampler(new ParentBasedSampler(new TraceIdRatioBasedSampler(DefaultSampledShare)));
            }
        });
    }

    // An event stream calls its mission for as long as it is open, so its trace would have no bound.
    private static bool IsTraced(HttpContext http) => http.Request.Path.StartsWithSegments(Gateway.Api.Root)
        && !http.Request.Path.Value!.TrimEnd('/').EndsWith("/events", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// How to send a signal, or null if nobody asked for it. The exporter itself reads the variables common to all.
    /// </summary>
    private static Action<OtlpExporterOptions>? Otlp(IConfiguration settings, string signal)
    {
        var (own, choice) = ($"OTEL_EXPORTER_OTLP_{signal}", settings[$"OTEL_{signal}_EXPORTER"]);
        var (endpoint, common) = (Url(settings, $"{own}_ENDPOINT"), Url(settings, "OTEL_EXPORTER_OTLP_ENDPOINT"));
        if (!(choice?.Split(',', StringSplitOptions.TrimEntries).Contains("otlp") ?? (endpoint ?? common) is not null))
        {
            return null;
        }

        var protocol = Protocol(settings, $"{own}_PROTOCOL") ?? Protocol(settings, "OTEL_EXPORTER_OTLP_PROTOCOL");
        return otlp =>
        {
            (otlp.Protocol, otlp.Headers) = (protocol ?? otlp.Protocol, settings[$"{own}_HEADERS"] ?? otlp.Headers);
            if (endpoint is not null)
            {
                otlp.Endpoint = endpoint;
            }
        };
    }

    // The exporter would pass over a mistake in silence, and send to its default address.
    private static Uri? Url(IConfiguration settings, string variable) => settings[variable] switch
    {
        null => null,
        var text when Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" => url,
        var text => throw new Location(variable).Expected("a URL such as http://collector:4317", Wording.Quote(text)),
    };

    private static OtlpExportProtocol? Protocol(IConfiguration settings, string variable) => settings[variable] switch
    {
        null => null,
        "grpc" => OtlpExportProtocol.Grpc,
        "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
        var text => throw new Location(variable).Expected("grpc or http/protobuf", Wording.Quote(text)),
    };
}
