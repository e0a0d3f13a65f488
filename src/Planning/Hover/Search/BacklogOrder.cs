// Problem: order one stop's jobs when deadlines limit how long data may wait. Johnson's rule then fails: it piles up all the
//          CPU's work first, and the radio has to pause.
// Idea: keep the CPU's backlog small but never empty. Take the longest radio time that the backlog covers, from the jobs that
//       drain the backlog if one fits, and otherwise from those that build it. End with the shortest CPU time.
// Cost: O(n log n) comparisons.

namespace Fleet.Planning.Hover.Search;

/// <summary>A greedy order for one stop's jobs that keeps waits for the CPU short.</summary>
internal static class BacklogOrder
{
    public static Job[] Of(Job[] jobs)
    {
        // Both lists hold indexes of jobs, by rising radio time.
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
            var takesDrainer = builders.Count == 0 || CountCovered(drainers, jobs, backlogS) > 0;
            var candidates = takesDrainer ? drainers : builders;

            // The longest radio time that the backlog covers, or the shortest if it covers none.
            var rank = Math.Max(0, CountCovered(candidates, jobs, backlogS) - 1);
            var job = jobs[candidates[rank]];
            candidates.RemoveAt(rank);
            order[position] = job;
            backlogS = ClockSolver.BacklogAfter(job, backlogS);
        }

        return order;
    }

    // How many of the listed jobs have a radio time within the backlog.
    private static int CountCovered(List<int> byRadio, Job[] jobs, double backlogS)
    {
        var low = 0;
        var high = byRadio.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (jobs[byRadio[middle]].RadioS <= backlogS)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
