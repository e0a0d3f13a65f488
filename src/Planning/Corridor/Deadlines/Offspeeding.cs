// The least-energy speeds when the deadlines leave the radio no pause. Every upload's time is then fixed, so the taut
// string runs on the real clock and is flown as it is, faster than cruise where it must be. After its last corner the UAV
// cruises, where the paper hurries to land on the last deadline. O(n log n). Ye, Luo, Shan, Wu and Yang 2020.

using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Deadlines;

/// <summary>Finds the optimal speeds for the <see cref="Sharing.Timed"/> problems that allow no pause.</summary>
internal static class Offspeeding
{
    /// <summary>Whether no pause is allowed. A tight last deadline is enough, since any pause delays the last node.</summary>
    public static bool Applies(SpeedProblem problem)
    {
        var windows = problem.Windows;
        if (windows.Length == 0)
        {
            return true;
        }

        var earliestFinishS = problem.From.TimeS + windows.Sum(window => window.UploadS) + windows[^1].ComputeS;
        return problem.DeadlineS(windows.Length - 1) <= earliestFinishS + Tolerance.SliverS(earliestFinishS);
    }

    public static Profile Fly(SpeedProblem problem)
    {
        var profile = new Profile(problem);
        TautString.Pull(problem, problem.Airframe.CruiseSpeedMps, (_, to) =>
            profile.ArriveAt(to.PositionM, problem.From.TimeS + to.TimeS));
        return profile.CruiseToEnd();
    }
}
