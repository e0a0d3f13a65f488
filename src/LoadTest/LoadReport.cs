using System.Text.Json;
using System.Text.Json.Nodes;
using Fleet.Formats.Input;
using Fleet.Formats.Results;

namespace Fleet.LoadTest;

/// <summary>A whole load test: one step, or a ramp's several.</summary>
/// <param name="Server">Null for the tester's own service.</param>
internal sealed record LoadReport(string? Server, StepReport[] Steps, bool IsRamp)
{
    /// <summary>The largest load that held, which in a ramp is the last that did. Without one, the last that was tried.</summary>
    public StepReport Headline => Steps.LastOrDefault(step => step.Held) ?? Steps[^1];

    /// <summary>Why the test fails. Lateness and refusals alone are findings, unless a threshold forbids them.</summary>
    public string[] Failures =>
    [
        .. Headline.Breaches,
        .. new[]
        {
            Steps.Sum(step => step.MismatchedMissions) is > 0 and var count
                ? $"the total of {Wording.Count(count, "mission")} is not the work that was acknowledged" : null,
            Headline.Accounted ? null : "not every request is accounted for",
            Headline.Submissions.Acknowledged > 0 ? null : "no mission was accepted",
            IsRamp && !Headline.Held ? "no load held" : null,
        }.OfType<string>(),
    ];

    public string ToJson()
    {
        var json = ToNode(Headline).AsObject();
        json.Insert(0, "passed", Failures.Length == 0);
        json.Insert(1, "failures", ToNode(Failures));
        if (Server is not null)
        {
            json.Insert(2, "server", Server);
        }

        if (IsRamp)
        {
            json["ramp"] = ToNode(Steps);
        }

        return json.ToJsonString(ResultDocument.Json) + "\n";
    }

    public Summary Summarise()
    {
        var step = Headline;
        (string Label, string? Value)[] facts =
        [
            ("Service", Server ?? "its own, durable, in this process"),
            ("Scenario", step.Scenario),
            ("Missions", $"{Tell(step.Submissions)}; {step.CompletedMissions:N0} completed, {step.PeakMissions:N0} at once"),
            ("Slots on time", step.OnTimeShare is null ? null
                : $"{Percent(step.OnTimeShare)}, with {step.LateSlots:N0} of {step.Slots:N0} late"),
            ("Batches", step.Batches is null ? null : Tell(step.Batches)),
            ("Updates", step.UpdatesPerS is null ? null : $"{step.UpdatesPerS:N0} acknowledged a second"),
            ("No grant seen", step.UngrantedRequests is > 0 and { } count ? Wording.Count(count, "request") : null),
            ("Work", $"{step.AcknowledgedMB:N6} MB acknowledged, {step.ReportedMB:N6} MB in the results"),
            ("Accounted for", step.Accounted ? "every request" : "NOT every request"),
            ("Memory", Size(step.PeakMemoryMiB, step.MemoryGrowth)),
            ("Database", Size(step.PeakDatabaseMiB, step.DatabaseGrowth)),
            .. step.Problems.Select(problem => ($"{problem.Value:N0} ×", (string?)problem.Key)),
            ("Load held", !step.Held ? "no"
                : IsRamp && Steps.All(other => other.Held) ? "yes, and the ramp found no limit"
                : "yes"),
            ("Verdict", Failures.Length == 0 ? "passed" : $"FAILED: {string.Join("; ", Failures)}"),
        ];
        return new Summary(
            [.. facts.Where(fact => fact.Value is not null).Select(fact => new Fact(fact.Label, fact.Value!))],
            [Times(step), RampTable()])
        {
            Title = $"{(IsRamp && step.Held ? "Largest load that held" : "Load")}: {step.Load}, for {step.DurationS:#,0.###} s",
        };
    }

    private static JsonNode ToNode<T>(T value) => JsonSerializer.SerializeToNode(value, ResultDocument.Json)!;

    private static string Tell(Outcomes outcomes) =>
        $"{outcomes.Due:N0} due, {outcomes.Acknowledged:N0} acknowledged, {outcomes.Refused:N0} refused"
        + (outcomes.Unsent > 0 ? $", {outcomes.Unsent:N0} unsent" : "")
        + (outcomes.Unanswered > 0 ? $", {outcomes.Unanswered:N0} unanswered" : "");

    // Rounded down, so that a near miss never reads as a pass.
    private static string Percent(double? share) =>
        share is { } part ? $"{Math.Floor(Math.Round(part * 1e4, 6)) / 100:0.00}%" : "-";

    private static string Ms(double? ms) => ms is null ? "-" : $"{ms:N2}";

    private static string? Size(double? peakMiB, double? growth) => peakMiB is null ? null : $"{peakMiB:N1} MiB at most"
        + (growth is null ? ""
            : $", {(growth <= StepReport.FlatGrowth ? "flat" : "growing")} ({growth:+0.0%;-0.0%} from the middle third to the last)");

    private static SummaryTable Times(StepReport step)
    {
        string[]?[] rows =
        [
            step.SlotMs is { } slot ? ["Slot", Ms(slot.P50), "-", Ms(slot.P99), "-", Ms(slot.Max)] : null,
            Row("To acknowledgement", step.AckMs),
            Row("To grant", step.GrantMs),
        ];
        return new SummaryTable(["Time, ms", "p50", "p90", "p99", "p99.9", "max"], [.. rows.OfType<string[]>()]);

        static string[]? Row(string name, Latency? ms) =>
            ms is null ? null : [name, Ms(ms.P50), Ms(ms.P90), Ms(ms.P99), Ms(ms.P999), Ms(ms.Max)];
    }

    private SummaryTable RampTable() => new(
        ["Ramp", "On time", "Slot p99, ms", "Ack p99, ms", "Turned away", "Accounted for", "Held"],
        [.. Steps.Where(_ => IsRamp).Select(step => new[]
        {
            step.Load, Percent(step.OnTimeShare), Ms(step.SlotMs?.P99), Ms(step.AckMs?.P99), $"{step.TurnedAway:N0}",
            step.Accounted ? "yes" : "no", step.Held ? "yes" : "no",
        })]);
}
