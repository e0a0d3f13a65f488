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
        schedule.Course.ClimbJ + schedule.Profile.EnergyJ(schedule.Course.Airframe.PowerW);

    /// <summary>Flights compare by the nodes that they fail, and then by energy.</summary>
    public static (int Failures, double EnergyJ) Cost(Schedule flight) => (Failures(flight).Count, EnergyJ(flight));

    /// <summary>The course at the one altitude where the ranges add up to the most.</summary>
    public static SpeedProblem WidestLevel(Remainder remainder) => remainder.Coverage is { } coverage
        ? coverage.SpeedProblemAt(coverage.NearestLevels(Enumerable.Range(0, coverage.LevelsM.Length).MaxBy(level =>
            Enumerable.Range(0, coverage.Uploads.Length).Sum(upload => Math.Max(0, coverage.WidthM(upload, level))))))
        : remainder.SpeedProblem;

    /// <summary>The cheapest of some flights that serves every node.</summary>
    /// <exception cref="InfeasibleException">None does.</exception>
    public static Schedule Choose(IEnumerable<Schedule> flights, CancellationToken cancellation)
    {
        var (best, _) = flights
            .Select(flight => flight with { Profile = DeadlineGuard.Apply(flight.Course, flight.Profile, cancellation) })
            .Select(flight => (Flight: flight, Cost: Cost(flight)))
            .MinBy(tried => tried.Cost);
        var failures = Failures(best);
        return failures.Count == 0
            ? best
            : throw new InfeasibleException(
                $"The {best.Course.Mission.Policy} policy cannot serve every node without flying below the stall speed of "
                + $"{best.Course.Airframe.MinSpeedMps:0.###} m/s, though the optimal policy can. {Infeasibility.List(failures)}");
    }

    /// <summary>
    /// Flies from each range's start or end to the next. <paramref name="enter"/> is told of each window and the time on
    /// entering it, and <paramref name="paceFrom"/> gives the seconds per metre from a place on, or 0 to cruise. A range
    /// of no length gets a hover of its own, of which the rule sees nothing.
    /// </summary>
    public static Schedule Sweep(SpeedProblem course, Action<Window, double> enter, Func<double, double> paceFrom)
    {
        var windows = course.Sharing == Sharing.Timed ? SpeedProblem.Align(course.Windows) : course.Windows;
        var profile = new Profile(course);
        var (boundsM, next, hoveredS) = (course.BoundsM(), 0, 0.0);
        for (var bound = 0; bound < boundsM.Length; bound++)
        {
            for (; next < windows.Length && windows[next].StartM == boundsM[bound]; next++)
            {
                if (windows[next].EndM > windows[next].StartM)
                {
                    enter(windows[next], profile.End.TimeS - hoveredS);
                }
                else
                {
                    profile.Spend(boundsM[bound], windows[next].WorkS);
                    hoveredS += windows[next].WorkS;
                }
            }

            var paceSPerM = paceFrom(boundsM[bound]);
            var speedMps = paceSPerM > 0 ? 1 / paceSPerM : course.Airframe.CruiseSpeedMps;
            profile.FlyTo(boundsM[Math.Min(bound + 1, boundsM.Length - 1)], speedMps);
        }

        return new Schedule(course, profile);
    }

    private static List<string> Failures(Schedule flight)
    {
        var (course, failures) = (flight.Course, new List<string>());
        foreach (var turn in UploadInterval.Take(course, flight.Profile).Reverse().DistinctBy(turn => turn.Window).Reverse())
        {
            var window = course.Windows[turn.Window];
            var (finishS, leaveS) = (turn.EndS + window.ComputeS, flight.Profile.DepartureS(window.EndM));
            var lateS = finishS - Math.Min(leaveS, course.DeadlineS(turn.Window));
            if (lateS > ForgivenS + (1e-12 * finishS))
            {
                var limit = leaveS < course.DeadlineS(turn.Window) ? "the UAV leaves its range" : "its deadline";
                failures.Add($"Node {course.IdOf(turn.Window)} would finish {lateS:0.######} s after {limit}.");
            }
        }

        return failures;
    }
}
