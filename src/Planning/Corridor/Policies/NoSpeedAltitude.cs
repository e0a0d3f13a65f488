// A baseline of Huang et al. 2025. The UAV flies at the one altitude where the ranges add up to the most, and spends each
// node's time on the part of its range that lies past the previous node's.

using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Policies;

internal static class NoSpeedAltitude
{
    public static Schedule Plan(Remainder remainder, CancellationToken cancellation) =>
        Baseline.Choose([Fly(Baseline.WidestLevel(remainder))], cancellation);

    public static Schedule Fly(SpeedProblem course)
    {
        var profile = new Profile(course);
        foreach (var window in SpeedProblem.Align(course.Windows))
        {
            profile.CruiseTo(window.StartM);
            profile.Spend(window.EndM, window.WorkS);
        }

        return new Schedule(course, profile.CruiseToEnd());
    }
}
