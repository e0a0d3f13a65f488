using Fleet.Contracts;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Fleet.Hosting;

/// <summary>
/// Where a service's metrics, traces and logs go. Nothing is sent unless the <c>OTEL_*</c> variables ask for it.
/// </summary>
internal static class TelemetryExport
{
    private const double DefaultSampledShare = 0.1;

    private static readonly string[] Meters =
        [CallTracing.SourceName, "Microsoft.Orleans", "Microsoft.AspNetCore.*", "System.Runtime"];

    /// <param name="scraped">Whether the process has a <c>/metrics</c> route.</param>
    public static void AddTelemetry(this IHostApplicationBuilder builder, bool scraped)
    {
        // The host reads nothing else from the environment.
        var variables = builder.Configuration;
        variables.AddInMemoryCollection(OtelVariables());
        builder.Logging.Configure(logs => logs.ActivityTrackingOptions = ActivityTrackingOptions.TraceId);
        builder.Logging.AddSimpleConsole(console => console.IncludeScopes = true);

        var telemetry = builder.Services.AddOpenTelemetry();
        telemetry.ConfigureResource(resource => resource.AddService("fleet").AddEnvironmentVariableDetector());
        if (scraped)
        {
            telemetry.WithMetrics(
                metrics => metrics.AddMeter(Meters).AddPrometheusExporter(page => page.ScopeInfoEnabled = false));
        }

        if (OtlpSettings.Read(variables, "METRICS") is { } forMetrics)
        {
            telemetry.WithMetrics(metrics => metrics.AddMeter(Meters).AddOtlpExporter("metrics", forMetrics.ApplyTo));
        }

        if (OtlpSettings.Read(variables, "LOGS") is { } forLogs)
        {
            telemetry.WithLogging(
                logs => logs.AddOtlpExporter("logs", forLogs.ApplyTo),
                options => options.IncludeFormattedMessage = true);
        }

        if (OtlpSettings.Read(variables, "TRACES") is { } forTraces)
        {
            AddTraces(telemetry, forTraces, hasOwnSampler: variables["OTEL_TRACES_SAMPLER"] is not null);
        }
    }

    private static IEnumerable<KeyValuePair<string, string?>> OtelVariables() =>
        new ConfigurationBuilder().AddEnvironmentVariables().Build().AsEnumerable()
            .Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal))
            .Where(variable => !string.IsNullOrWhiteSpace(variable.Value));

    private static void AddTraces(OpenTelemetryBuilder telemetry, OtlpSettings settings, bool hasOwnSampler)
    {
        telemetry.Services.AddSingleton<IIncomingGrainCallFilter, CallTracing>();
        telemetry.Services.AddSingleton<IOutgoingGrainCallFilter, CallTracing>();
        telemetry.WithTracing(traces =>
        {
            traces.AddSource(CallTracing.SourceName);
            traces.AddAspNetCoreInstrumentation();
            traces.AddOtlpExporter("traces", settings.ApplyTo);
            if (!hasOwnSampler)
            {
                traces.SetSampler(new ParentBasedSampler(new TraceIdRatioBasedSampler(DefaultSampledShare)));
            }
        });
    }
}
