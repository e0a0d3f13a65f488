using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Flying;

/// <summary>
/// Decides whether a UAV is on its plan. It is if it reports a position within <see cref="ToleranceM"/> of one that the plan
/// has within <see cref="ToleranceS"/> of the report's time, or up to one slot earlier still.
/// </summary>
internal static class PlanConformance
{
    public const double ToleranceM = 2;

    public const double ToleranceS = 0.5;

    /// <summary>Returns how much of the flight a report confirms, or null if the UAV is off its plan.</summary>
    public static ConfirmedProgress? Confirm(Mission mission, CorridorFlight flight, double timeS, double positionM)
    {
        // A report waits up to a slot to take effect, so the UAV may seem later by that much.
        var earliestS = Math.Max(0, timeS - mission.SlotS - ToleranceS);
        var minM = PositionAtM(flight, earliestS);
        var maxM = PositionAtM(flight, timeS + ToleranceS);
        var isOnPlan = positionM >= minM - ToleranceM && positionM <= maxM + ToleranceM;
        if (!isOnPlan)
        {
            return null;
        }

        // The UAV is taken to follow its plan, so a report confirms no position that the plan has yet to reach.
        var reachedM = Math.Min(positionM, PositionAtM(flight, timeS));
        return new ConfirmedProgress(Math.Max(minM, reachedM), earliestS);
    }

    // A time before the last re-plan lies in the legs already flown. It is recent, so the search starts from their end.
    private static double PositionAtM(CorridorFlight flight, double timeS)
    {
        if (timeS < flight.Plan.From.TimeS)
        {
            for (var index = flight.FlownLegs.Count - 1; index >= 0; index--)
            {
                var leg = flight.FlownLegs[index];
                if (leg.StartS <= timeS)
                {
                    return leg.PositionAt(timeS);
                }
            }
        }

        return flight.Plan.StateAt(timeS).PositionM;
    }
}
