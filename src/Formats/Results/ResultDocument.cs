using System.Text.Json;
using System.Text.Json.Serialization;
using Fleet.Formats.Binding;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Results;

/// <summary>A result as users get it. The public properties are the fields of result.json.</summary>
internal abstract record ResultDocument
{
    /// <summary>How results, and the other JSON files for users, are written.</summary>
    public static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = FieldNaming.Policy,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        WriteIndented = true,
        NewLine = "\n",
    };

    [JsonPropertyOrder(-1)]
    public string Kind { get; init; } = "";

    [JsonPropertyOrder(-1)]
    public string? Name { get; init; }

    [JsonPropertyOrder(-1)]
    public string Policy { get; init; } = "";

    [JsonPropertyOrder(-1)]
    public string Digest { get; init; } = "";

    /// <summary>What an operator must know before flying it, a sentence or two each. Absent if there is nothing.</summary>
    [JsonPropertyOrder(-1)]
    public string[]? Warnings { get; init; }

    /// <summary>How long the slots took on the wall clock. Absent from a plan that was not run.</summary>
    public SlotTimes? SlotMs { get; init; }

    public string ToJson() => JsonSerializer.Serialize(this, GetType(), Json) + "\n";

    /// <summary>The kind's own facts and tables, for <see cref="FullSummary"/>.</summary>
    public abstract Summary Summarise();

    /// <summary>The result for a person to read: the kind's own summary, with a title, the slot times and the digest.</summary>
    public Summary FullSummary()
    {
        var summary = Summarise();
        List<Fact> facts = [.. summary.Facts];
        if (SlotMs is not null)
        {
            facts.Add(new Fact("Slot time", $"{SlotMs.P50:N2} ms median, {SlotMs.P99:N2} ms p99, {SlotMs.Max:N2} ms at most"));
        }

        facts.Add(new Fact("Digest", Digest));
        var namePrefix = Name is null ? "" : $"{Name}: ";
        return summary with { Title = $"{namePrefix}{Kind} mission, policy {Policy}", Facts = facts };
    }
}
