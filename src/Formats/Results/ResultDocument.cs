using System.Text.Json;
using System.Text.Json.Serialization;
using Fleet.Formats.Binding;
using Fleet.Planning.Missions;

namespace Fleet.Formats.Results;

/// <summary>A result as users get it. The public properties are the fields of result.json.</summary>
internal abstract record ResultDocument
{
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

    /// <summary>How long the slots took on the wall clock. Absent from a plan that was not run.</summary>
    public SlotTimes? SlotMs { get; init; }

    public string ToJson() => JsonSerializer.Serialize(this, GetType(), Json) + "\n";

    /// <summary>The kind's own part of <see cref="FullSummary"/>.</summary>
    public abstract Summary Summarise();

    public Summary FullSummary()
    {
        var summary = Summarise();
        Fact[] timed = SlotMs is null
            ? []
            : [new("Slot time", $"{SlotMs.P50:N2} ms median, {SlotMs.P99:N2} ms p99, {SlotMs.Max:N2} ms at most")];
        return summary with
        {
            Title = $"{(Name is null ? "" : $"{Name}: ")}{Kind} mission, policy {Policy}",
            Facts = [.. summary.Facts, .. timed, new Fact("Digest", Digest)],
        };
    }
}
