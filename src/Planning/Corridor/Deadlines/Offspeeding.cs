// The least-energy speeds when the deadlines leave the radio no pause. Every upload's time is then fixed, so the taut
// string runs on the real clock and is flown as it is, faster than cruise where it must be. After its last corner the UAV
// cruises, where the paper hurries to land on the last deadline. O(n log n). Ye, Luo, Shan, Wu and Yang 2020.

using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Deadlines;

internal static class Offspeeding
{
    /// <summary>A tight last deadline is enough, since a pause anywhere would delay the last node.</summary>
    public static bool Applies(SpeedProblem course)
    {
        var windows = course.Windows;
        if (windows.Length == 0)
        {
            return true;
        }

        var unbrokenS = course.From.TimeS + windows.Sum(window => window.UploadS) + windows[^1].ComputeS;
        return course.DeadlineS(windows.Length - 1) <= unbrokenS + Tolerance.SliverS(unbrokenS);
    }

    public static Profile Fly(SpeedProblem course)
    {
        var profile = new Profile(course);
        TautString.Pull(course, course.Airframe.CruiseSpeedMps, (_, to) =>
            profile.Reach(to.PositionM, course.From.TimeS + to.TimeS));
        return profile.CruiseToEnd();
    }
}
