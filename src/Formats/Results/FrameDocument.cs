using System.Text.Json.Serialization;

namespace Fleet.Formats.Results;

/// <summary>One slot of a mission, as the event stream and the history show it. The public properties are its JSON.</summary>
internal abstract record FrameDocument
{
    [JsonPropertyOrder(-1)]
    public int Slot { get; init; }

    [JsonPropertyOrder(-1)]
    public double TimeS { get; init; }

    public double? SlotMs { get; init; }
}
