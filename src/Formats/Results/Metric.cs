using System.Text.Json.Serialization;

namespace Fleet.Formats.Results;

/// <summary>A figure of a result by which policies are compared.</summary>
/// <param name="Name">Its name in JSON and CSV.</param>
/// <param name="Label">Its name for a person, then a comma and its unit if it has one.</param>
/// <param name="Of">Null where a result lacks the figure.</param>
internal sealed record Metric(string Name, string Label, Better? Better, [property: JsonIgnore] Func<ResultDocument, double?> Of)
{
    /// <summary>Whether it is left out of the printed table, which has room for only a few.</summary>
    [JsonIgnore]
    public bool IsDetail { get; init; }

    /// <summary>Whether it counts work left undone. A run with any is incomplete, and counts toward no other mean.</summary>
    [JsonIgnore]
    public bool IsShortfall { get; init; }

    public static Metric For<TReport>(string name, string label, Better? better, Func<TReport, double?> of)
        where TReport : ResultDocument => new(name, label, better, result => of((TReport)result));
}

internal enum Better
{
    Higher,
    Lower,
}
