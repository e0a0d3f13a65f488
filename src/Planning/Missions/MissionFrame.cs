namespace Fleet.Planning.Missions;

/// <summary>What happened in one slot, for those who watch or record a mission.</summary>
[GenerateSerializer, Immutable, Alias("mission-frame")]
internal abstract record MissionFrame
{
    [Id(0)]
    public required int Slot { get; init; }

    /// <summary>How long the slot took on the wall clock. It is null unless the frame is a view.</summary>
    [Id(1)]
    public double? SlotMs { get; init; }

    /// <summary>How many items the frame holds, for sizing queues.</summary>
    public virtual int Size => 1;
}

/// <summary>Which frames of a slot are wanted. Making either takes time.</summary>
/// <param name="Record">Everything that happened, for the traces.</param>
/// <param name="View">A picture of bounded size, for the event stream and for replay.</param>
internal readonly record struct FrameRequest(bool Record, bool View);
