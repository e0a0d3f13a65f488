// Problem: serve one device at a time, with nothing overlapping (Du et al. 2019, Algorithm 1).
// Idea: the paper alternates between clocks and association. A device's cost depends on no other device and grows with its
//       distance, so the alternation ends where this starts: the nearest point, and the clock of equation 24.
// Cost: O(devices).

namespace Fleet.Planning.Hover.Policies;

/// <summary>The paper's simpler scheme, in which the radio and the CPU never work at the same time.</summary>
internal static class SingleWorkflow
{
    public static HoverSchedule Schedule(HoverProblem problem)
    {
        var jobs = problem.NearestJobs().Select(job => job.AtClock(problem.BalancedHz));
        return new HoverSchedule(HoverSchedule.ByPoint(jobs), Overlap.None);
    }
}
