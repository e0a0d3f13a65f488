using System.Text.Json.Serialization;

namespace Fleet.Formats.Results;

/// <summary>One slot of a mission, as the event stream and the history show it. The public properties are its JSON.</summary>
internal abstract record FrameDocument
{
    [JsonPropertyOrder(-1)]
    public int Slot { get; init; }

    /// <summary>The time of the frame, from the start of the mission.</summary>
    [JsonPropertyOrder(-1)]
    public double TimeS { get; init; }

    /// <summary>How long the slot took on the wall clock.</summary>
    public double? SlotMs { get; init; }
}
