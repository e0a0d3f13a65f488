// Problem: order jobs that take the radio and then the CPU, so that the last one ends soonest.
// Idea: jobs that are shorter on the radio go first, by rising radio time, and the rest follow by falling CPU time
//       (Johnson 1954). This is optimal only if data may wait without limit.
// Cost: O(n log n).

namespace Fleet.Planning.Hover.Policies;

/// <summary>Johnson's rule for a flow shop of two machines: here the radio and the CPU.</summary>
internal static class JohnsonOrder
{
    public static Job[] Of(Job[] jobs)
    {
        bool IsLongerOnRadio(int index) => jobs[index].RadioS > jobs[index].ComputeS;

        return Enumerable.Range(0, jobs.Length)
            .OrderBy(IsLongerOnRadio)
            .ThenBy(index => IsLongerOnRadio(index) ? -jobs[index].ComputeS : jobs[index].RadioS)
            .Select(index => jobs[index])
            .ToArray();
    }
}
