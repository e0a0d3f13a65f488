// Problem: compute for one device while the radio serves the next (Du et al. 2019, Algorithms 2 to 4).
// Idea: the paper's steps, each in closed form. Association (29, 51) is the nearest point, the charge (21) is the shortest
//       that pays for the upload, and the clock (30) is the slowest that meets the deadline. No step changes the input of an
//       earlier one, so one pass converges. Johnson's rule orders each stop, and data never waits.
// Cost: O(devices · log devices).

namespace Fleet.Planning.Hover.Policies;

/// <summary>The paper's scheme, in which the radio and the CPU work at the same time.</summary>
internal static class MultiWorkflow
{
    public static HoverSchedule Schedule(HoverProblem problem) =>
        InJohnsonOrder(AtSlowestClocks(problem, problem.NearestJobs()));

    /// <summary>
    /// Algorithm 2: gives each job the slowest clock that meets its deadline. Without a deadline there is no slowest clock, and
    /// the job takes that of equation 24.
    /// </summary>
    public static IEnumerable<Job> AtSlowestClocks(HoverProblem problem, IEnumerable<Job> jobs) =>
        jobs.Select(job => job.AtClock(double.IsFinite(job.DeadlineS) ? 0 : problem.BalancedHz));

    /// <summary>Algorithm 3: orders each point's jobs by Johnson's rule, and lets no data wait.</summary>
    public static HoverSchedule InJohnsonOrder(IEnumerable<Job> jobs) =>
        new([.. HoverSchedule.ByPoint(jobs).Select(JohnsonOrder.Of)], Overlap.NoWaiting);
}
