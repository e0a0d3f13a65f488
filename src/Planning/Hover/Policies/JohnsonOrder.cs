// Problem: order jobs that take the radio and then the CPU, so that the last one ends soonest.
// Idea: jobs that are shorter on the radio go first, by rising radio time, and the rest follow by falling CPU time
//       (Johnson 1954). This is optimal only if data may wait without limit.
// Cost: O(n log n).

namespace Fleet.Planning.Hover.Policies;

internal static class JohnsonOrder
{
    public static Job[] Of(Job[] jobs)
    {
        bool GoesLate(int index) => jobs[index].RadioS > jobs[index].ComputeS;

        return Enumerable.Range(0, jobs.Length)
            .OrderBy(GoesLate)
            .ThenBy(index => GoesLate(index) ? -jobs[index].ComputeS : jobs[index].RadioS)
            .Select(index => jobs[index])
            .ToArray();
    }
}
