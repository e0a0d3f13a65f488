// A baseline of Ye et al. 2020. Each node asks for its work spread evenly over its range, in seconds per metre, and the UAV
// flies at the sum of what the nodes in range ask for.

namespace Fleet.Planning.Corridor.Policies;

internal static class Lds
{
    public static Schedule Plan(Remainder remainder, CancellationToken cancellation)
    {
        var open = new PriorityQueue<double, double>();

        // A very short range asks for a huge pace, and taking that out of a running sum would leave its rounding behind.
        var (sumSPerM, peakSPerM) = (0.0, 0.0);
        var flight = Baseline.Sweep(
            Baseline.WidestLevel(remainder),
            (window, _) =>
            {
                var paceSPerM = window.WorkS / (window.EndM - window.StartM);
                open.Enqueue(paceSPerM, window.EndM);
                sumSPerM += paceSPerM;
                peakSPerM = Math.Max(peakSPerM, sumSPerM);
            },
            fromM =>
            {
                while (open.TryPeek(out _, out var endM) && endM <= fromM)
                {
                    sumSPerM -= open.Dequeue();
                }

                if (sumSPerM < 1e-3 * peakSPerM)
                {
                    sumSPerM = peakSPerM = open.UnorderedItems.Sum(item => item.Element);
                }

                return sumSPerM;
            });
        return Baseline.Choose([flight], cancellation);
    }
}
