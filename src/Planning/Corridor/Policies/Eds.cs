// The online rule of Ye et al. 2020. The UAV learns of a node on entering its range, and flies as fast as the nodes that it
// is in range of allow, up to its top speed, because the next deadline may be close. Past their ranges it cruises.

using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Policies;

/// <summary>The <c>eds</c> policy.</summary>
internal static class Eds
{
    /// <summary>Where altitude is planned a range has no fixed start, so nodes are heard at the control range.</summary>
    public static double HearingRangeM(CorridorMission mission) => mission.Altitude is null ? 0 : mission.HearingRangeM;

    public static Schedule Plan(Remainder remainder, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var problem = remainder.SpeedProblem;
        if (problem.Sharing != Sharing.Aligned
            && problem.Windows.Any(window => window.StartM > problem.From.PositionM + Tolerance.PlaceM))
        {
            // Only a re-plan from outside names nodes that lie ahead. The rule does not cover those.
            return Optimal.Plan(remainder, cancellation);
        }

        var profile = LookingBeforeCrossing.Fly(problem, problem.Airframe.MaxSpeedMps);
        var lastRangeEndM = problem.Windows.Select(window => window.EndM).DefaultIfEmpty().Max();
        profile.FlyTo(lastRangeEndM, problem.Airframe.MaxSpeedMps);
        return new Schedule(problem, profile.CruiseToEnd());
    }
}
