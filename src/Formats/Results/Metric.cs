using System.Text.Json.Serialization;

namespace Fleet.Formats.Results;

/// <summary>A figure of a result by which policies are compared.</summary>
/// <param name="Name">Its name in JSON and CSV.</param>
/// <param name="Label">Its name for a person, then a comma and its unit if it has one.</param>
/// <param name="Better">Null for a figure by which no policy is better or worse.</param>
/// <param name="Of">Takes the figure from a result. It returns null if the result lacks the figure.</param>
internal sealed record Metric(string Name, string Label, Better? Better, [property: JsonIgnore] Func<ResultDocument, double?> Of)
{
    /// <summary>Whether it is left out of the printed table, which has room for only a few.</summary>
    [JsonIgnore]
    public bool IsDetail { get; init; }

    /// <summary>Whether it counts work left undone. A run with any is incomplete, and counts toward no other mean.</summary>
    [JsonIgnore]
    public bool IsShortfall { get; init; }

    /// <summary>A metric of one kind of mission, whose results are all of the type <typeparamref name="TReport"/>.</summary>
    public static Metric For<TReport>(string name, string label, Better? better, Func<TReport, double?> figureOf)
        where TReport : ResultDocument => new(name, label, better, result => figureOf((TReport)result));
}

/// <summary>The direction in which a metric improves.</summary>
internal enum Better
{
    Higher,
    Lower,
}
