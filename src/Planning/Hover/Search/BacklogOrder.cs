// Problem: order one stop's jobs when deadlines limit how long data may wait. Johnson's rule then fails: it piles up all the
//          CPU's work first, and the radio has to pause.
// Idea: keep the CPU's backlog small but never empty. Take the longest radio time that the backlog covers, from the jobs that
//       drain the backlog if one fits, and otherwise from those that build it. End with the shortest CPU time.
// Cost: O(n log n) comparisons.

namespace Fleet.Planning.Hover.Search;

internal static class BacklogOrder
{
    public static Job[] Of(Job[] jobs)
    {
        var byRadio = Enumerable.Range(0, jobs.Length).OrderBy(index => jobs[index].RadioS).ToArray();
        List<int> builders = [.. byRadio.Where(index => jobs[index].ComputeS >= jobs[index].RadioS)];
        List<int> drainers = [.. byRadio.Where(index => jobs[index].ComputeS < jobs[index].RadioS)];

        var order = new Job[jobs.Length];
        if (drainers.Count > 0)
        {
            var last = drainers.MinBy(index => jobs[index].ComputeS);
            order[^1] = jobs[last];
            drainers.Remove(last);
        }

        var backlogS = 0.0;
        for (var position = 0; builders.Count + drainers.Count > 0; position++)
        {
            var from = builders.Count == 0 || Covered(drainers, jobs, backlogS) > 0 ? drainers : builders;
            var taken = Math.Max(0, Covered(from, jobs, backlogS) - 1);
            var job = order[position] = jobs[from[taken]];
            from.RemoveAt(taken);
            backlogS = ClockSolver.BacklogAfter(job, backlogS);
        }

        return order;
    }

    // How many of the listed jobs have a radio time within the backlog.
    private static int Covered(List<int> byRadio, Job[] jobs, double backlogS)
    {
        var (low, high) = (0, byRadio.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = jobs[byRadio[middle]].RadioS <= backlogS ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
