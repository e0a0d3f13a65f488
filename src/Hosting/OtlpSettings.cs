using Fleet.Formats.Input;
using Microsoft.Extensions.Configuration;
using OpenTelemetry.Exporter;

namespace Fleet.Hosting;

/// <summary>
/// What the <c>OTEL_*</c> variables say about one signal. A null member leaves the choice to the exporter, which reads
/// the variables that are common to all signals.
/// </summary>
internal sealed record OtlpSettings(Uri? Endpoint, OtlpExportProtocol? Protocol, string? Headers)
{
    private const string CommonPrefix = "OTEL_EXPORTER_OTLP";

    /// <param name="signal">METRICS, LOGS or TRACES.</param>
    /// <returns>Null if the variables do not ask for the signal to be sent.</returns>
    /// <exception cref="InputException">A variable is malformed. The exporter would silently use its default.</exception>
    public static OtlpSettings? Read(IConfiguration variables, string signal)
    {
        var prefix = $"{CommonPrefix}_{signal}";
        var endpoint = ReadUrl(variables, $"{prefix}_ENDPOINT");
        var commonEndpoint = ReadUrl(variables, $"{CommonPrefix}_ENDPOINT");

        // A list of exporters decides. Without one, an endpoint is the request to send.
        var isSent = variables[$"OTEL_{signal}_EXPORTER"] is { } exporters
            ? exporters.Split(',', StringSplitOptions.TrimEntries).Contains("otlp")
            : endpoint is not null || commonEndpoint is not null;
        if (!isSent)
        {
            return null;
        }

        var protocol = ReadProtocol(variables, $"{prefix}_PROTOCOL") ?? ReadProtocol(variables, $"{CommonPrefix}_PROTOCOL");
        return new OtlpSettings(endpoint, protocol, variables[$"{prefix}_HEADERS"]);
    }

    public void ApplyTo(OtlpExporterOptions exporter)
    {
        exporter.Protocol = Protocol ?? exporter.Protocol;
        exporter.Headers = Headers ?? exporter.Headers;

        // Setting an endpoint, even to itself, stops the exporter from adding the signal's path to it.
        if (Endpoint is not null)
        {
            exporter.Endpoint = Endpoint;
        }
    }

    private static Uri? ReadUrl(IConfiguration variables, string name) => variables[name] switch
    {
        null => null,
        var text when Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" => url,
        var text => throw new Location(name).Expected("a URL such as http://collector:4317", Wording.Quote(text)),
    };

    private static OtlpExportProtocol? ReadProtocol(IConfiguration variables, string name) => variables[name] switch
    {
        null => null,
        "grpc" => OtlpExportProtocol.Grpc,
        "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
        var text => throw new Location(name).Expected("grpc or http/protobuf", Wording.Quote(text)),
    };
}
