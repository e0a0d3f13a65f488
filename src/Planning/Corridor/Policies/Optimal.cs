using Fleet.Planning.Corridor.Altitude;
using Fleet.Planning.Corridor.Deadlines;
using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Policies;

/// <summary>The least energy for the nodes that are known, by the method that fits their case.</summary>
internal static class Optimal
{
    public static Schedule Plan(Remainder remainder, CancellationToken cancellation)
    {
        var problem = remainder.Coverage is { } coverage ? Assume.Choose(coverage, cancellation) : remainder.SpeedProblem;
        var profile = problem.Sharing switch
        {
            Sharing.Aligned => LookingBeforeCrossing.Fly(problem),
            Sharing.Split => SpeedScaling.Fly(problem, cancellation),
            _ when Offspeeding.Applies(problem) => Offspeeding.Fly(problem),
            _ => AnyDeadlines.Fly(problem, cancellation),
        };
        return new Schedule(problem, profile) { MixesSpeeds = true };
    }
}
