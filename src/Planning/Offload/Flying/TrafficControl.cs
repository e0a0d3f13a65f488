using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Flying;

/// <summary>Where a UAV is at the start of a slot, and how it was cleared to get there.</summary>
/// <remarks>Id 1 is taken: stored records have another place there.</remarks>
[GenerateSerializer, Immutable, Alias("clearance")]
internal readonly record struct Clearance([property: Id(0)] Point Place)
{
    /// <summary>Its velocity over the ground in the slot before. A report does not change it.</summary>
    [Id(2)]
    public Point VelocityMps { get; init; }

    [Id(3)]
    public EscapeKind Escape { get; init; }

    /// <summary>Whether it has ever been somewhere that it was not cleared for, so that its escape may not be safe.</summary>
    [Id(4)]
    public bool IsDisturbed { get; init; }
}

/// <summary>Turns the UAVs' courses into moves that they can fly, and that keep them apart at every instant.</summary>
internal abstract class TrafficControl
{
    public static TrafficControl For(OffloadMission mission) =>
        mission.IsReal ? new MomentumControl(mission) : new SeparationControl(mission);

    /// <summary>Where every UAV will be at the start of the next slot. One that has landed or is lost stays put.</summary>
    public abstract Clearance[] Clear(Clearance[] now, UavState[] uavs);

    protected static IEnumerable<int> InPhase(UavState[] uavs, UavPhase phase) =>
        Enumerable.Range(0, uavs.Length).Where(uav => uavs[uav].Phase == phase);
}
