using Fleet.Planning.Corridor.Deadlines;
using Fleet.Planning.Corridor.Speed;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Policies;

/// <summary>
/// What the papers' baselines share. Their rules know nothing of deadlines or stalling, so a rule's flight is hurried just
/// enough to meet the deadlines, and is refused if it then fails a node. A plan that comes out serves every node, and so
/// can be compared with the optimum.
/// </summary>
internal static class Baseline
{
    private const double ForgivenS = 5 * Tolerance.LateS;

    public static double EnergyJ(Schedule schedule) =>
        schedule.Problem.ClimbJ + schedule.Profile.EnergyJ(schedule.Problem.Airframe.PowerW);

    /// <summary>Returns a key by which schedules compare: by how many nodes they fail, and then by energy.</summary>
    public static (int Failures, double EnergyJ) Cost(Schedule schedule) => (Failures(schedule).Count, EnergyJ(schedule));

    /// <summary>Returns the problem at the one altitude where the ranges add up to the most.</summary>
    public static SpeedProblem AtWidestLevel(Remainder remainder)
    {
        if (remainder.Coverage is not { } coverage)
        {
            return remainder.SpeedProblem;
        }

        var widestLevel = Enumerable.Range(0, coverage.LevelsM.Length).MaxBy(TotalWidthM);
        return coverage.SpeedProblemAt(coverage.NearestLevels(widestLevel));

        double TotalWidthM(int level) =>
            Enumerable.Range(0, coverage.Uploads.Length).Sum(upload => Math.Max(0, coverage.WidthM(upload, level)));
    }

    /// <summary>Adjusts each schedule to the deadlines, and returns the cheapest that serves every node.</summary>
    /// <exception cref="InfeasibleException">None serves every node.</exception>
    public static Schedule Choose(IEnumerable<Schedule> schedules, CancellationToken cancellation)
    {
        var best = schedules
            .Select(schedule => schedule with { Profile = DeadlineGuard.Apply(schedule.Problem, schedule.Profile, cancellation) })
            .MinBy(Cost)!;
        var failures = Failures(best);
        if (failures.Count > 0)
        {
            throw new InfeasibleException(
                $"The {best.Problem.Mission.Policy} policy cannot serve every node without flying below the stall speed of "
                + $"{best.Problem.Airframe.MinSpeedMps:0.###} m/s, though the optimal policy can. "
                + Infeasibility.Summarize(failures));
        }

        return best;
    }

    /// <summary>
    /// Flies from each range's start or end to the next. <paramref name="enter"/> is told of each window and the time on
    /// entering it, and <paramref name="paceFrom"/> gives the seconds per metre from a place on, or 0 to cruise. A range
    /// of no length gets a hover of its own, of which the rule sees nothing.
    /// </summary>
    public static Schedule Sweep(SpeedProblem problem, Action<Window, double> enter, Func<double, double> paceFrom)
    {
        var windows = problem.Sharing == Sharing.Timed ? SpeedProblem.Align(problem.Windows) : problem.Windows;
        var profile = new Profile(problem);
        var boundsM = problem.BoundsM();
        var next = 0;
        var hoveredS = 0.0;
        for (var bound = 0; bound < boundsM.Length; bound++)
        {
            while (next < windows.Length && windows[next].StartM == boundsM[bound])
            {
                var window = windows[next];
                if (window.EndM > window.StartM)
                {
                    enter(window, profile.End.TimeS - hoveredS);
                }
                else
                {
                    profile.Spend(boundsM[bound], window.WorkS);
                    hoveredS += window.WorkS;
                }

                next++;
            }

            var paceSPerM = paceFrom(boundsM[bound]);
            var speedMps = paceSPerM > 0 ? 1 / paceSPerM : problem.Airframe.CruiseSpeedMps;
            profile.FlyTo(boundsM[Math.Min(bound + 1, boundsM.Length - 1)], speedMps);
        }

        return new Schedule(problem, profile);
    }

    // Returns a sentence for each node that would finish out of range or after its deadline.
    private static List<string> Failures(Schedule schedule)
    {
        var problem = schedule.Problem;
        var uploads = UploadInterval.Earliest(problem, schedule.Profile);
        var lastOfEachWindow = uploads.Reverse().DistinctBy(upload => upload.Window).Reverse();
        var failures = new List<string>();
        foreach (var upload in lastOfEachWindow)
        {
            var window = problem.Windows[upload.Window];
            var finishS = upload.EndS + window.ComputeS;
            var leaveS = schedule.Profile.DepartureS(window.EndM);
            var deadlineS = problem.DeadlineS(upload.Window);
            var lateS = finishS - Math.Min(leaveS, deadlineS);
            if (lateS > ForgivenS + (1e-12 * finishS))
            {
                var limit = leaveS < deadlineS ? "the UAV leaves its range" : "its deadline";
                failures.Add($"Node {problem.IdOf(upload.Window)} would finish {lateS:0.######} s after {limit}.");
            }
        }

        return failures;
    }
}
