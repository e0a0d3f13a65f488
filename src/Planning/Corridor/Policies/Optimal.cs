using Fleet.Planning.Corridor.Altitude;
using Fleet.Planning.Corridor.Deadlines;
using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Policies;

/// <summary>The least energy for the nodes that are known, by the method that fits their case.</summary>
internal static class Optimal
{
    public static Schedule Plan(Remainder remainder, CancellationToken cancellation)
    {
        var course = remainder.Coverage is { } coverage ? Assume.Choose(coverage, cancellation) : remainder.SpeedProblem;
        var profile = course.Sharing switch
        {
            Sharing.Aligned => LookingBeforeCrossing.Fly(course),
            Sharing.Split => SpeedScaling.Fly(course, cancellation),
            _ when Offspeeding.Applies(course) => Offspeeding.Fly(course),
            _ => AnyDeadlines.Fly(course, cancellation),
        };
        return new Schedule(course, profile) { MixesSpeeds = true };
    }
}
