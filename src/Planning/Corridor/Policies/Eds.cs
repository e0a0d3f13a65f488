// The online rule of Ye et al. 2020. The UAV learns of a node on entering its range, and flies as fast as the nodes that it
// is in range of allow, up to its top speed, because the next deadline may be close. Past their ranges it cruises.

using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Policies;

internal static class Eds
{
    /// <summary>Where altitude is planned a range has no fixed start, so nodes are heard at the control range.</summary>
    public static double HearingRangeM(CorridorMission mission) => mission.Altitude is null ? 0 : mission.HearingRangeM;

    public static Schedule Plan(Remainder remainder, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var course = remainder.SpeedProblem;
        if (course.Sharing != Sharing.Aligned
            && course.Windows.Any(window => window.StartM > course.From.PositionM + Tolerance.PlaceM))
        {
            // Only a re-plan from outside names nodes that lie ahead. The rule has no word on those.
            return Optimal.Plan(remainder, cancellation);
        }

        var profile = LookingBeforeCrossing.Fly(course, course.Airframe.MaxSpeedMps);
        profile.FlyTo(course.Windows.Select(window => window.EndM).DefaultIfEmpty().Max(), course.Airframe.MaxSpeedMps);
        return new Schedule(course, profile.CruiseToEnd());
    }
}
