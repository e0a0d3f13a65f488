// A baseline of Ye et al. 2020, which they take from Wu et al. 2016 and describe only as comparing an average rate with a
// remaining rate between neighbours. On entering a range, the UAV spreads that node's work, and whatever remains of earlier
// nodes' work, evenly over the range. It flies at the slowest of these rates among the ranges that it is in.

using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Policies;

/// <summary>The <c>alg</c> policy.</summary>
internal static class Alg
{
    public static Schedule Plan(Remainder remainder, CancellationToken cancellation)
    {
        var slowestFirst = new PriorityQueue<(double PaceSPerM, double EndM), double>();
        var busyUntilS = 0.0;
        var schedule = Baseline.Sweep(Baseline.AtWidestLevel(remainder), Enter, PaceFrom);
        return Baseline.Choose([schedule], cancellation);

        void Enter(Window window, double nowS)
        {
            busyUntilS = Math.Max(busyUntilS, nowS) + window.WorkS;
            var paceSPerM = (busyUntilS - nowS) / (window.EndM - window.StartM);
            slowestFirst.Enqueue((paceSPerM, window.EndM), -paceSPerM);
        }

        double PaceFrom(double fromM)
        {
            while (slowestFirst.TryPeek(out var slowest, out _) && slowest.EndM <= fromM)
            {
                slowestFirst.Dequeue();
            }

            return slowestFirst.Count > 0 ? slowestFirst.Peek().PaceSPerM : 0;
        }
    }
}
