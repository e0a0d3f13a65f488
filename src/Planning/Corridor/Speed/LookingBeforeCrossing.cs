// The least-energy speeds through aligned ranges. Follow the taut string, but no faster than the cruise speed: flying
// slower than the string only gives the nodes more time, and no speed costs less per metre. Linear time.
// Shan, Luo, Xiong, Wu and Li 2020.

namespace Fleet.Planning.Corridor.Speed;

internal static class LookingBeforeCrossing
{
    public static Profile Fly(SpeedProblem course) => Fly(course, course.Airframe.CruiseSpeedMps).CruiseToEnd();

    /// <summary>The string under any speed cap, as far as its last corner.</summary>
    public static Profile Fly(SpeedProblem course, double capMps)
    {
        var profile = new Profile(course, capacity: (2 * course.Windows.Length) + 2);
        TautString.Pull(course, capMps, (from, to) =>
            profile.Spend(to.PositionM, Math.Max(to.TimeS - from.TimeS, (to.PositionM - from.PositionM) / capMps)));
        return profile;
    }
}
