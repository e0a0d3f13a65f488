// A baseline of Ye et al. 2020. Each node asks for its work spread evenly over its range, in seconds per metre, and the UAV
// flies at the sum of what the nodes in range ask for.

using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Policies;

/// <summary>The <c>lds</c> policy.</summary>
internal static class Lds
{
    // A very short range asks for a huge pace, and taking that out of a running sum would leave its rounding behind. So the
    // sum is made afresh once it has fallen to this share of its peak.
    private const double RecomputeShare = 1e-3;

    public static Schedule Plan(Remainder remainder, CancellationToken cancellation)
    {
        var pacesByEnd = new PriorityQueue<double, double>();
        var sumSPerM = 0.0;
        var peakSPerM = 0.0;
        var schedule = Baseline.Sweep(Baseline.AtWidestLevel(remainder), Enter, PaceFrom);
        return Baseline.Choose([schedule], cancellation);

        void Enter(Window window, double _)
        {
            var paceSPerM = window.WorkS / (window.EndM - window.StartM);
            pacesByEnd.Enqueue(paceSPerM, window.EndM);
            sumSPerM += paceSPerM;
            peakSPerM = Math.Max(peakSPerM, sumSPerM);
        }

        double PaceFrom(double fromM)
        {
            while (pacesByEnd.TryPeek(out _, out var endM) && endM <= fromM)
            {
                sumSPerM -= pacesByEnd.Dequeue();
            }

            if (sumSPerM < RecomputeShare * peakSPerM)
            {
                sumSPerM = pacesByEnd.UnorderedItems.Sum(item => item.Element);
                peakSPerM = sumSPerM;
            }

            return sumSPerM;
        }
    }
}
