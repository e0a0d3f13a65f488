using Fleet.Cli.Tests.Service;

namespace Fleet.Cli.Tests.Telemetry;

public class OtlpTests
{
    [Fact]
    public async Task A_requests_trace_spans_gateway_mission_and_uav_for_one_slot_only()
    {
        await using var receiver = new OtlpReceiver();
        using var data = new Scratch();
        using var server = Scraped.Serve(
            ["--data", data.Root, "--verbose"],
            ("OTEL_EXPORTER_OTLP_ENDPOINT", await receiver.StartAsync()), ("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf"),
            ("OTEL_TRACES_SAMPLER", "parentbased_always_on"),
            ("OTEL_BSP_SCHEDULE_DELAY", "100"), ("OTEL_BLRP_SCHEDULE_DELAY", "100"), ("OTEL_METRIC_EXPORT_INTERVAL", "1000"));
        var admin = await server.AdminAsync();

        var id = await admin.SubmitAsync(Served.Endless);
        await admin.UntilAsync(id, mission => (int)mission["slot"] > 1);
        _ = (await admin.InsistAsync($"POST missions/{id}/inputs", """{"requests": [{"client": "c1", "taskMB": 5}]}""")).Ok;
        await ToolProcess.UntilAsync(() => Task.FromResult(
            Chains(receiver.Spans).Any(chain => chain.Contains("/inputs"))
                && Chains(receiver.Spans).Any(chain => chain.StartsWith('s'))
            && receiver.Metrics.Contains("fleet.slot.duration") && receiver.LogFields.Any(field => field.Name == "MissionId")));

        var (spans, chains) = (receiver.Spans, Chains(receiver.Spans));
        Assert.Contains(chains, chain => chain.EndsWith("missions/ > MissionGrain/StartAsync > slot", StringComparison.Ordinal));
        Assert.Contains("POST /api/v1/missions/{missionId}/inputs > MissionGrain/SubmitAsync > slot", chains);
        Assert.Contains("slot", chains);
        Assert.All(spans.Where(span => span.Name == "slot").CountBy(span => span.Trace), slots => Assert.Equal(1, slots.Value));
        Assert.DoesNotContain(spans, span => span.Parent == "" && span.Name.Contains("Grain"));

        var submission = spans.First(span => span.Name == "MissionGrain/StartAsync").Trace;
        Assert.Contains((submission, "MissionId", id), receiver.LogFields);
        Assert.Contains(
            server.Error.Split('\n'), line => line.Contains($"TraceId:{submission}") && line.Contains($"Mission {id}"));
    }

    [Theory]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT", "not a url")]
    [InlineData("OTEL_EXPORTER_OTLP_PROTOCOL", "pigeon")]
    public async Task A_mistaken_variable_is_named(string variable, string value)
    {
        await using var receiver = new OtlpReceiver();
        using var data = new Scratch();
        using var server = Scraped.Serve(
            ["--data", data.Root], ("OTEL_EXPORTER_OTLP_ENDPOINT", await receiver.StartAsync()), (variable, value));

        var (exitCode, _, error) = await server.EndAsync();

        Assert.Equal(ExitCode.BadInput, exitCode);
        Assert.Contains(variable, error);
    }

    // The names of the spans above each answer of a UAV, from the top.
    private static string[] Chains(Span[] spans)
    {
        var byId = spans.ToDictionary(span => span.Id);
        return [.. spans.Where(span => span.Name == "OffloadUavGrain/AnswerAsync").Select(span => Above(span.Parent))];

        string Above(string id) =>
            !byId.TryGetValue(id, out var span) ? "?" : span.Parent == "" ? span.Name : $"{Above(span.Parent)} > {span.Name}";
    }
}
