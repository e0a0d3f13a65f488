// A baseline of Ye et al. 2020, which they take from Wu et al. 2016 and describe only as comparing an average rate with a
// remaining rate between neighbours. On entering a range, the UAV spreads that node's work, and whatever remains of earlier
// nodes' work, evenly over the range. It flies at the slowest of these rates among the ranges that it is in.

namespace Fleet.Planning.Corridor.Policies;

internal static class Alg
{
    public static Schedule Plan(Remainder remainder, CancellationToken cancellation)
    {
        var open = new PriorityQueue<(double PaceSPerM, double EndM), double>();
        var busyUntilS = 0.0;
        var course = Baseline.WidestLevel(remainder);
        var flight = Baseline.Sweep(
            course,
            (window, nowS) =>
            {
                busyUntilS = Math.Max(busyUntilS, nowS) + window.WorkS;
                var paceSPerM = (busyUntilS - nowS) / (window.EndM - window.StartM);
                open.Enqueue((paceSPerM, window.EndM), -paceSPerM);
            },
            fromM =>
            {
                while (open.TryPeek(out var slowest, out _) && slowest.EndM <= fromM)
                {
                    open.Dequeue();
                }

                return open.Count > 0 ? open.Peek().PaceSPerM : 0;
            });
        return Baseline.Choose([flight], cancellation);
    }
}
