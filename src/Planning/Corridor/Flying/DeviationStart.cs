// Problem: a UAV reports a position that its plan does not have. The report does not tell when it left the plan.
// Idea: change as little as explains the report. Find the latest moment from which the airframe could get to that position,
//       and go back from there to the start of the leg or upload that the UAV was then in, or to its last report.
// Cost: linear in the legs and services of the whole flight.

namespace Fleet.Planning.Corridor.Flying;

/// <summary>Estimates where and when a UAV left its plan.</summary>
internal static class DeviationStart
{
    /// <summary>Returns the state from which the UAV is taken to have flown at one speed to the reported position.</summary>
    /// <param name="plan">The whole flight, from take-off.</param>
    /// <param name="confirmed">What earlier reports confirm. It is not beyond <paramref name="positionM"/>.</param>
    public static FlightState Find(
        CorridorMission mission, FlightPlan plan, double timeS, double positionM, ConfirmedProgress confirmed)
    {
        // If the UAV was faster or slower than its airframe allows, as in wind, earlier reports take precedence.
        var confirmedS = Math.Max(plan.ArrivalAt(confirmed.ToM).TimeS, confirmed.UntilS);
        var latestS = Math.Max(confirmedS, LatestStartS(mission, plan, timeS, positionM));

        // A UAV that is only just off its plan has drifted there, past reports that were within the tolerance.
        var earliestS = IsJustOffPlan(mission, plan, timeS, positionM) ? 0 : confirmedS;
        var start = plan.StateAt(Math.Max(SteadySinceS(plan, latestS), earliestS));

        // The UAV never flies backward, so one that has made no progress since then has waited at the reported position.
        return start.PositionM > positionM - Tolerance.PlaceM ? start with { PositionM = positionM } : start;
    }

    // Whether the position would be on the plan if the tolerances were twice as wide.
    private static bool IsJustOffPlan(CorridorMission mission, FlightPlan plan, double timeS, double positionM)
    {
        const double MarginM = 2 * PlanConformance.ToleranceM;
        var earliestS = timeS - (2 * (mission.SlotS + PlanConformance.ToleranceS));
        var latestS = timeS + (2 * PlanConformance.ToleranceS);
        return positionM >= plan.StateAt(earliestS).PositionM - MarginM && positionM <= plan.StateAt(latestS).PositionM + MarginM;
    }

    /// <summary>
    /// Returns the last moment of the plan from which the lowest speed gets a late UAV to the position at that time, or the
    /// top speed gets an early one there. Returns 0 if there is no such moment.
    /// </summary>
    private static double LatestStartS(CorridorMission mission, FlightPlan plan, double timeS, double positionM)
    {
        var planned = plan.StateAt(timeS);
        var isLate = positionM < planned.PositionM;
        var limitMps = isLate ? mission.Airframe.MinSpeedMps : mission.Airframe.MaxSpeedMps;
        foreach (var leg in plan.LegsUntil(planned).Reverse())
        {
            var marginAtStartM = MarginM(leg.FromM, leg.StartS);
            var marginAtEndM = MarginM(leg.ToM, leg.EndS);
            if (marginAtStartM >= 0)
            {
                // The margin changes linearly along a leg. If it ends negative, the moment is where it passes zero.
                return marginAtEndM >= 0
                    ? leg.EndS
                    : double.Lerp(leg.StartS, leg.EndS, marginAtStartM / (marginAtStartM - marginAtEndM));
            }
        }

        return 0;

        // Negative if a UAV that left the plan at this point would have had to break the speed limit.
        double MarginM(double fromM, double fromS)
        {
            var beyondLimitM = positionM - fromM - (limitMps * (timeS - fromS));
            return isLate ? beyondLimitM : -beyondLimitM;
        }
    }

    /// <summary>
    /// Returns the start of the leg that is under way at a time, or of the latest upload if that is later, which leaves the
    /// earlier uploads as they were. In a hover or a climb it returns the time itself, so that those stay as they were too.
    /// </summary>
    private static double SteadySinceS(FlightPlan plan, double timeS)
    {
        var currentLeg = plan.Legs.FirstOrDefault(leg => leg.EndS > timeS);
        if (currentLeg.SpeedMps > 0)
        {
            var uploadStartS = plan.Services.Select(service => service.StartS).LastOrDefault(startS => startS <= timeS);
            return Math.Max(currentLeg.StartS, uploadStartS);
        }

        return timeS;
    }
}
