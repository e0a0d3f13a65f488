using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload;

/// <summary>All that the dispatcher must remember between two slots.</summary>
[GenerateSerializer, Immutable, Alias("dispatcher-state")]
internal sealed record DispatcherState
{
    /// <summary>The next slot.</summary>
    [Id(0)]
    public int Slot { get; init; }

    [Id(1)]
    public required Clearance[] Clearances { get; init; }

    /// <summary>As they reported in the last slot.</summary>
    [Id(2)]
    public required UavState[] Uavs { get; init; }

    /// <summary>Issued in the last slot. The clients hear of them in the next.</summary>
    [Id(3)]
    public Grant[] Grants { get; init; } = [];

    [Id(4)]
    public required long[] ServerBytes { get; init; }

    [Id(5)]
    public long LocalBytes { get; init; }

    [Id(6)]
    public string Digest { get; init; } = "";

    /// <summary>The slot of each UAV's last report, or null for one that is only simulated.</summary>
    [Id(7)]
    public required int?[] HeardSlots { get; init; }

    /// <summary>The ids of the clients that joined from outside. Only a saved state has them.</summary>
    [Id(8)]
    public string[] OutsideClientIds { get; init; } = [];

    /// <summary>How deep each server has had to look. Only a saved state has them.</summary>
    [Id(9)]
    public int[]? Depths { get; init; }

    /// <summary>The work lost to deadlines.</summary>
    [Id(10)]
    public long DroppedBytes { get; init; }
}
