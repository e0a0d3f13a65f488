// The least-energy speeds through aligned ranges. Follow the taut string, but no faster than the cruise speed: flying
// slower than the string only gives the nodes more time, and no speed costs less per metre. Linear time.
// Shan, Luo, Xiong, Wu and Li 2020.

namespace Fleet.Planning.Corridor.Speed;

/// <summary>Finds the optimal speeds for <see cref="Sharing.Aligned"/> problems.</summary>
internal static class LookingBeforeCrossing
{
    public static Profile Fly(SpeedProblem problem) => Fly(problem, problem.Airframe.CruiseSpeedMps).CruiseToEnd();

    /// <summary>Follows the string under any speed cap. The profile stops at the string's last corner.</summary>
    public static Profile Fly(SpeedProblem problem, double capMps)
    {
        var profile = new Profile(problem, capacity: (2 * problem.Windows.Length) + 2);
        TautString.Pull(problem, capMps, (from, to) =>
        {
            var uploadS = to.TimeS - from.TimeS;
            var atCapS = (to.PositionM - from.PositionM) / capMps;
            profile.Spend(to.PositionM, Math.Max(uploadS, atCapS));
        });
        return profile;
    }
}
