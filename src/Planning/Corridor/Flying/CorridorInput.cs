using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Flying;

/// <summary>A report from a real UAV: its position along the route, and optionally the energy left in its battery.</summary>
[GenerateSerializer, Immutable, Alias("corridor-input")]
internal sealed record CorridorInput([property: Id(0)] double PositionM, [property: Id(1)] double? BatteryWh = null)
    : MissionInput
{
    // A report may imply up to this multiple of the top speed, which leaves room for a tailwind. A report cannot be taken
    // back, so one that is surely a mistake must not cost the nodes before it.
    private const double MaxTopSpeedFactor = 2;

    private const double MaxBatteryWh = 1e9;

    public override int Size => 1;

    /// <summary>
    /// Merges the reports of one slot into one, with the last position and the last battery reading that any of them gives.
    /// Returns null if there are none.
    /// </summary>
    public static CorridorInput? LatestOf(IReadOnlyList<MissionInput> inputs)
    {
        if (inputs.Count == 0)
        {
            return null;
        }

        return inputs.Cast<CorridorInput>()
            .Aggregate((earlier, later) => later with { BatteryWh = later.BatteryWh ?? earlier.BatteryWh });
    }

    public override string? ProblemIn(Mission mission, int slot)
    {
        if (mission is not CorridorMission corridor)
        {
            return $"A {mission.Kind} mission takes no reports from a UAV.";
        }

        var isOnRoute = PositionM >= -PlanConformance.ToleranceM && PositionM <= corridor.LengthM + PlanConformance.ToleranceM;
        if (!isOnRoute)
        {
            return $"The position must be from 0 to {corridor.LengthM:0.###} m along the route, not {PositionM}.";
        }

        var timeS = SlotSpan.Of(mission, slot).FromS;
        var topMps = corridor.Airframe.MaxSpeedMps;
        if (PositionM > PlanConformance.ToleranceM + (MaxTopSpeedFactor * topMps * timeS))
        {
            return $"The UAV cannot be at {PositionM:0.###} m after {timeS:0.###} s: its top speed is {topMps} m/s.";
        }

        var isBatteryValid = BatteryWh is null or (>= 0 and <= MaxBatteryWh);
        if (!isBatteryValid)
        {
            return $"The battery must hold from 0 to 1,000,000,000 Wh, not {BatteryWh}.";
        }

        return null;
    }
}
