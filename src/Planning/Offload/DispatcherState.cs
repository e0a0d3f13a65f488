using Fleet.Planning.Offload.Flying;

namespace Fleet.Planning.Offload;

/// <summary>All that the dispatcher must remember between two slots.</summary>
[GenerateSerializer, Immutable, Alias("dispatcher-state")]
internal sealed record DispatcherState
{
    /// <summary>The next slot.</summary>
    [Id(0)]
    public int Slot { get; init; }

    /// <summary>Where each UAV is at the start of the next slot.</summary>
    [Id(1)]
    public required Clearance[] Clearances { get; init; }

    /// <summary>The UAVs as they answered in the last slot.</summary>
    [Id(2)]
    public required UavState[] Uavs { get; init; }

    /// <summary>The grants issued in the last slot. The clients hear of them in the next.</summary>
    [Id(3)]
    public Grant[] Grants { get; init; } = [];

    /// <summary>The work granted so far by each server, UAVs first.</summary>
    [Id(4)]
    public required long[] ServerBytes { get; init; }

    /// <summary>The work that clients have reported computing themselves so far.</summary>
    [Id(5)]
    public long LocalBytes { get; init; }

    /// <summary>The digest of the slots so far.</summary>
    [Id(6)]
    public string Digest { get; init; } = "";

    /// <summary>The slot of each UAV's last report, or null for one that is only simulated.</summary>
    [Id(7)]
    public required int?[] LastReportSlots { get; init; }

    /// <summary>The ids of the clients that joined from outside. Only a saved state has them.</summary>
    [Id(8)]
    public string[] OutsideClientIds { get; init; } = [];

    /// <summary>How many requests each server has needed to hear. Only a saved state has them.</summary>
    [Id(9)]
    public int[]? Depths { get; init; }

    /// <summary>The work lost to deadlines so far.</summary>
    [Id(10)]
    public long DroppedBytes { get; init; }

    /// <summary>The greatest acceleration of any UAV so far. Null in a mission that began before it was kept.</summary>
    [Id(11)]
    public double? PeakAccelerationMps2 { get; init; }

    /// <summary>The state before slot 0. An outside UAV's silence is counted from then.</summary>
    public static DispatcherState AtStart(OffloadMission mission) => new()
    {
        Clearances = Launch.Clearances(mission),
        PeakAccelerationMps2 = 0,
        Uavs = [.. mission.Uavs.Select(uav => UavState.AtHome(uav, mission.Wind))],
        ServerBytes = new long[mission.ServerCount],
        LastReportSlots = [.. mission.Uavs.Select(uav => uav.Outside ? 0 : (int?)null)],
    };

    /// <summary>The state once a UAV has reported. A reported place replaces the one that it was cleared for.</summary>
    public DispatcherState After(UavFix fix)
    {
        var clearances = Clearances.ToArray();
        if (fix.Place is { } place)
        {
            clearances[fix.Uav] = clearances[fix.Uav] with { Place = place, IsDisturbed = true };
        }

        var lastReportSlots = LastReportSlots.ToArray();
        lastReportSlots[fix.Uav] = Slot;
        return this with { Clearances = clearances, LastReportSlots = lastReportSlots };
    }
}
