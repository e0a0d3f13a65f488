using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Flying;

/// <summary>An outside UAV says where it is along the route, and perhaps what is left in its battery.</summary>
[GenerateSerializer, Immutable, Alias("corridor-input")]
internal sealed record CorridorInput([property: Id(0)] double PositionM, [property: Id(1)] double? BatteryWh = null)
    : MissionInput
{
    // Room for a tailwind. A report cannot be taken back, so one that is surely a slip must not cost the nodes before it.
    private const double MostTopSpeeds = 2;

    public override int Size => 1;

    /// <summary>Several reports in one slot count as one: the last position, and the last battery that any gives.</summary>
    public static CorridorInput? LatestOf(IReadOnlyList<MissionInput> inputs) => inputs.Count == 0
        ? null
        : inputs.Cast<CorridorInput>()
            .Aggregate((earlier, later) => later with { BatteryWh = later.BatteryWh ?? earlier.BatteryWh });

    public override string? ProblemIn(Mission mission, int slot) =>
        mission is not CorridorMission corridor ? $"A {mission.Kind} mission takes no reports from a UAV."
        : !(PositionM >= -Detour.OnPlanM && PositionM <= corridor.LengthM + Detour.OnPlanM)
            ? $"The position must be from 0 to {corridor.LengthM:0.###} m along the route, not {PositionM}."
        : (SlotSpan.Of(mission, slot).FromS, corridor.Airframe.MaxSpeedMps) is var (timeS, topMps)
            && PositionM > Detour.OnPlanM + (MostTopSpeeds * topMps * timeS)
            ? $"The UAV cannot be at {PositionM:0.###} m after {timeS:0.###} s: its top speed is {topMps} m/s."
        : BatteryWh is not (null or (>= 0 and <= 1e9)) ? $"The battery must hold from 0 to 1,000,000,000 Wh, not {BatteryWh}."
        : null;
}
