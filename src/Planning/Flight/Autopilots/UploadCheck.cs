// Whether one radio can take every node's upload in the times that a flight spends in their ranges. Where uploads may be
// split, serving the node whose range ends first succeeds if any order does (Horn 1974). Whole uploads go in the plan's
// order. O(n log n).

namespace Fleet.Planning.Flight.Autopilots;

/// <summary>What a node needs of a flight, and the stretch of the guide line in which it is safely in range.</summary>
internal sealed record UploadNeed(string Node, double FromM, double ToM, double UploadS, double ComputeS, double? DeadlineS);

/// <summary>When a flight enters a node's stretch, and when it leaves.</summary>
internal readonly record struct RangeTimes(double EnterS, double LeaveS);

/// <summary>How much time in range a node lacks, and how long after its deadline it finishes. Neither is negative.</summary>
internal readonly record struct Shortfall(double ShortS, double LateS);

/// <summary>Serves the nodes of a flight, one at a time.</summary>
internal static class UploadCheck
{
    /// <summary>Takes whole uploads in the order given.</summary>
    public static Shortfall[] InOrder(IReadOnlyList<UploadNeed> needs, RangeTimes[] times)
    {
        var shortfalls = new Shortfall[needs.Count];
        var freeS = 0.0;
        foreach (var (index, need) in needs.Index())
        {
            var startS = Math.Max(freeS, times[index].EnterS);
            var finishS = startS + need.UploadS + need.ComputeS;
            var shortS = Math.Max(0, finishS - times[index].LeaveS);
            shortfalls[index] = new Shortfall(shortS, Math.Max(0, finishS - (need.DeadlineS ?? finishS)));

            // The next node is judged as if this one's shortfall had been mended.
            freeS = startS + need.UploadS - shortS;
        }

        return shortfalls;
    }

    /// <summary>Splits uploads as needed. It knows no computing and no deadlines.</summary>
    public static Shortfall[] Split(IReadOnlyList<UploadNeed> needs, RangeTimes[] times)
    {
        var leftS = needs.Select(need => need.UploadS).ToArray();
        var inRange = new PriorityQueue<int, (double LeaveS, int Node)>();
        var timeS = 0.0;
        foreach (var node in Enumerable.Range(0, needs.Count).OrderBy(node => times[node].EnterS))
        {
            ServeUntil(times[node].EnterS);
            inRange.Enqueue(node, (times[node].LeaveS, node));
        }

        ServeUntil(double.PositiveInfinity);
        return Array.ConvertAll(leftS, shortS => new Shortfall(shortS, LateS: 0));

        void ServeUntil(double endS)
        {
            while (inRange.TryPeek(out var node, out _))
            {
                var wantedS = Math.Clamp(times[node].LeaveS - timeS, 0, leftS[node]);
                var servedS = Math.Min(wantedS, Math.Max(0, endS - timeS));
                leftS[node] -= servedS;
                timeS += servedS;
                if (servedS < wantedS)
                {
                    break;
                }

                inRange.Dequeue();
            }

            timeS = endS;
        }
    }
}
