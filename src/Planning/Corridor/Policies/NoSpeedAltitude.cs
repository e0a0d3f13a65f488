// A baseline of Huang et al. 2025. The UAV flies at the one altitude where the ranges add up to the most, and spends each
// node's time on the part of its range that lies past the previous node's.

using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Policies;

/// <summary>The <c>no-speed-altitude</c> policy.</summary>
internal static class NoSpeedAltitude
{
    public static Schedule Plan(Remainder remainder, CancellationToken cancellation) =>
        Baseline.Choose([Fly(Baseline.AtWidestLevel(remainder))], cancellation);

    /// <summary>Returns the rule's speeds through the given ranges. They may fail nodes if the airframe stalls.</summary>
    public static Schedule Fly(SpeedProblem problem)
    {
        var profile = new Profile(problem);
        foreach (var window in SpeedProblem.Align(problem.Windows))
        {
            profile.CruiseTo(window.StartM);
            profile.Spend(window.EndM, window.WorkS);
        }

        return new Schedule(problem, profile.CruiseToEnd());
    }
}
