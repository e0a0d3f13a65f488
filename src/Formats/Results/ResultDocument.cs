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

    public static ResultDocument Of(Mission mission, MissionResult result) => MissionFormat.Of(mission).Report(mission, result) with
    {
        Kind = mission.Kind,
        Name = mission.Name.Length > 0 ? mission.Name : null,
        Policy = mission.Policy,
        Digest = result.Digest,
        SlotMs = result.SlotMs,
    };

    public string ToJson() => JsonSerializer.Serialize(this, GetType(), Json) + "\n";

    public abstract Summary Summarise();
}
