// Problem: choose association, order, waiting and clocks together, for the least objective with every deadline met.
// Idea: the lower bound prices each point's radio and CPU time, and those prices suggest an association. Order each stop,
//       merge stops that do not pay for themselves, search locally, and finish a small mission by exact search. For whatever
//       order is tried, clocks and waiting are exact.
// Cost: O(devices · log devices), plus a search whose work is fixed by the number of devices.

using Fleet.Planning.Hover.Search;

namespace Fleet.Planning.Hover.Policies;

/// <summary>The default hover policy.</summary>
internal static class Auto
{
    public static HoverSchedule Schedule(HoverProblem problem)
    {
        var searched = Search(problem);
        var found = ExactSearch.IsAffordable(problem) ? ExactSearch.Improve(problem, searched) : searched;

        // Comparing with every other policy makes "never worse" hold to the last digit, and for policies yet to be written.
        var alternatives = HoverPolicies.Alternatives.Select(policy => policy(problem));
        var best = Cheapest(problem, alternatives.Prepend(found));
        return best with { IsOptimal = found.IsOptimal };
    }

    /// <summary>The heuristic search alone, which is all the search that a large mission gets.</summary>
    public static HoverSchedule Search(HoverProblem problem)
    {
        IEnumerable<Job>[] associations = [problem.NearestJobs(), problem.Bound.CheapestJobs()];
        var grouping = new StopGrouping(problem);
        var best = Cheapest(problem, associations.Select(grouping.Order));
        for (var attempt = 0; attempt < LocalSearch.AttemptCount(problem); attempt++)
        {
            var merged = grouping.Merge(best);
            best = LocalSearch.Improve(problem, merged, attempt);
        }

        return best;
    }

    private static HoverSchedule Cheapest(HoverProblem problem, IEnumerable<HoverSchedule> schedules) =>
        schedules.MinBy(schedule => schedule.ObjectiveJ(problem))!;
}
