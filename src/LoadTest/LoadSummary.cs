using Fleet.Formats.Input;
using Fleet.Formats.Results;

namespace Fleet.LoadTest;

/// <summary>Puts a load test's report into the facts and tables that the terminal and the HTML page show.</summary>
internal static class LoadSummary
{
    private const string NotMeasured = "-";

    public static Summary Of(LoadReport report)
    {
        var step = report.Headline;
        var heading = report.IsRamp && step.Held ? "Largest load that held" : "Load";
        Fact[] facts =
        [
            new("Service", report.Server ?? "its own, durable, in this process"),
            .. StepFacts(step),
            new("Load held", DescribeHeld(report)),
            new("Verdict", report.Passed ? "passed" : $"FAILED: {string.Join("; ", report.Failures)}"),
        ];
        return new Summary([.. facts], [TimesTable(step), RampTable(report)])
        {
            Title = $"{heading}: {step.Load}, for {step.DurationS:#,0.###} s",
        };
    }

    /// <summary>Returns the facts of a step, without those that it did not measure.</summary>
    private static IEnumerable<Fact> StepFacts(StepReport step)
    {
        yield return new("Scenario", step.Scenario);
        yield return new(
            "Missions", $"{Describe(step.Submissions)}; {step.CompletedMissions:N0} completed, {step.PeakMissions:N0} at once");
        if (step.OnTimeShare is not null)
        {
            yield return new("Slots on time", $"{Percent(step.OnTimeShare)}, with {step.LateSlots:N0} of {step.Slots:N0} late");
        }

        if (step.Batches is { } batches)
        {
            yield return new("Batches", Describe(batches));
        }

        if (step.UpdatesPerS is { } updatesPerS)
        {
            yield return new("Updates", $"{updatesPerS:N0} acknowledged a second");
        }

        if (step.UngrantedRequests is > 0)
        {
            yield return new("No grant seen", Wording.Count(step.UngrantedRequests.Value, "request"));
        }

        yield return new("Work", $"{step.AcknowledgedMB:N6} MB acknowledged, {step.ReportedMB:N6} MB in the results");
        yield return new("Accounted for", step.Accounted ? "every request" : "NOT every request");
        if (step.PeakMemoryMiB is { } memoryMiB)
        {
            yield return new("Memory", DescribeSize(memoryMiB, step.MemoryGrowth));
        }

        if (step.PeakDatabaseMiB is { } databaseMiB)
        {
            yield return new("Database", DescribeSize(databaseMiB, step.DatabaseGrowth));
        }

        foreach (var (problem, count) in step.Problems)
        {
            yield return new($"{count:N0} ×", problem);
        }
    }

    private static string DescribeHeld(LoadReport report)
    {
        if (!report.Headline.Held)
        {
            return "no";
        }

        return report.IsRamp && report.Steps.All(step => step.Held) ? "yes, and the ramp found no limit" : "yes";
    }

    private static string Describe(Outcomes outcomes)
    {
        var text = $"{outcomes.Due:N0} due, {outcomes.Acknowledged:N0} acknowledged, {outcomes.Refused:N0} refused";
        if (outcomes.Unsent > 0)
        {
            text += $", {outcomes.Unsent:N0} unsent";
        }

        if (outcomes.Unanswered > 0)
        {
            text += $", {outcomes.Unanswered:N0} unanswered";
        }

        return text;
    }

    private static string DescribeSize(double peakMiB, double? growth)
    {
        var peak = $"{peakMiB:N1} MiB at most";
        if (growth is null)
        {
            return peak;
        }

        var trend = growth <= StepReport.MaxFlatGrowth ? "flat" : "growing";
        return $"{peak}, {trend} ({growth:+0.0%;-0.0%} from the middle third to the last)";
    }

    private static SummaryTable TimesTable(StepReport step)
    {
        List<string[]> rows = [];
        if (step.SlotMs is { } slot)
        {
            rows.Add(["Slot", Ms(slot.P50), NotMeasured, Ms(slot.P99), NotMeasured, Ms(slot.Max)]);
        }

        if (step.AckMs is { } acknowledgement)
        {
            rows.Add(LatencyRow("To acknowledgement", acknowledgement));
        }

        if (step.GrantMs is { } grant)
        {
            rows.Add(LatencyRow("To grant", grant));
        }

        return new SummaryTable(["Time, ms", "p50", "p90", "p99", "p99.9", "max"], [.. rows]);
    }

    private static string[] LatencyRow(string name, Latency ms) =>
        [name, Ms(ms.P50), Ms(ms.P90), Ms(ms.P99), Ms(ms.P999), Ms(ms.Max)];

    /// <summary>Returns a table with a row for each step of a ramp. It has no rows if the test was not a ramp.</summary>
    private static SummaryTable RampTable(LoadReport report)
    {
        var steps = report.IsRamp ? report.Steps : [];
        return new SummaryTable(
            ["Ramp", "On time", "Slot p99, ms", "Ack p99, ms", "Turned away", "Accounted for", "Held"],
            [.. steps.Select(RampRow)]);
    }

    private static string[] RampRow(StepReport step) =>
    [
        step.Load,
        Percent(step.OnTimeShare),
        Ms(step.SlotMs?.P99),
        Ms(step.AckMs?.P99),
        $"{step.TurnedAway:N0}",
        step.Accounted ? "yes" : "no",
        step.Held ? "yes" : "no",
    ];

    /// <summary>Formats a share as a percentage. It rounds down, so that a near miss never reads as a pass.</summary>
    private static string Percent(double? share)
    {
        if (share is null)
        {
            return NotMeasured;
        }

        var basisPoints = Math.Floor(Math.Round(share.Value * 1e4, 6));
        return $"{basisPoints / 100:0.00}%";
    }

    private static string Ms(double? ms) => ms is null ? NotMeasured : $"{ms:N2}";
}
