using System.Globalization;
using Fleet.Formats.Input;

namespace Fleet.LoadTest;

/// <summary>A limit on one figure of a step, which is named as in the JSON.</summary>
internal sealed record Threshold(string Figure, double Limit, bool IsMax)
{
    private static readonly OrderedDictionary<string, Func<StepReport, double?>> Figures = new(
    [
        new("onTimeShare", step => step.OnTimeShare),
        new("lateSlots", step => step.LateSlots),
        new("slotMs.p50", step => step.SlotMs?.P50),
        new("slotMs.p99", step => step.SlotMs?.P99),
        new("slotMs.max", step => step.SlotMs?.Max),
        new("updatesPerS", step => step.UpdatesPerS),
        .. Percentiles("ackMs", step => step.AckMs),
        .. Percentiles("grantMs", step => step.GrantMs),
        new("ungrantedRequests", step => step.UngrantedRequests),
        new("peakMissions", step => step.PeakMissions),
        new("turnedAway", step => step.TurnedAway),
        new("peakMemoryMiB", step => step.PeakMemoryMiB),
        new("peakDatabaseMiB", step => step.PeakDatabaseMiB),
        new("memoryGrowth", step => step.MemoryGrowth),
        new("databaseGrowth", step => step.DatabaseGrowth),
    ]);

    /// <summary>Reads a threshold in the form <c>slotMs.p99=100</c>.</summary>
    public static Threshold Parse(string text, bool isMax)
    {
        var at = new Location(isMax ? "--max" : "--min");
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [var figure, var number]
            || !double.TryParse(number, CultureInfo.InvariantCulture, out var limit)
            || !double.IsFinite(limit))
        {
            throw at.Expected("figure=number, as in slotMs.p99=100", Wording.Quote(text));
        }

        if (!Figures.ContainsKey(figure))
        {
            throw at.Error(Wording.Unknown("figure", figure, Figures.Keys));
        }

        return new Threshold(figure, limit, isMax);
    }

    /// <summary>
    /// Says how a step breaches the limit, or returns null if it does not. A figure that equals the limit is within it, and one
    /// that was not measured is a breach.
    /// </summary>
    public string? BreachIn(StepReport step)
    {
        if (Figures[Figure](step) is not { } value)
        {
            return $"{Figure} was not measured";
        }

        var isWithinLimit = IsMax ? value <= Limit : value >= Limit;
        if (isWithinLimit)
        {
            return null;
        }

        var side = IsMax ? "above" : "below";
        return $"{Figure} is {value:0.######}, {side} {Limit}";
    }

    private static KeyValuePair<string, Func<StepReport, double?>>[] Percentiles(
        string name, Func<StepReport, Latency?> latency) =>
    [
        new($"{name}.p50", step => latency(step)?.P50),
        new($"{name}.p90", step => latency(step)?.P90),
        new($"{name}.p99", step => latency(step)?.P99),
        new($"{name}.p999", step => latency(step)?.P999),
        new($"{name}.max", step => latency(step)?.Max),
    ];
}
