// The earliest time at which each node of a timed course can finish, given those before it. A node waits for the radio
// and for the UAV, and the UAV is held back by every earlier node: by top speed after one whose range it has left, and by
// stall speed within one whose computing must still end in range. One flight meets all these times at once, so the
// deadlines can be met exactly when these times meet them. O(n log n).

using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Deadlines;

internal static class EarliestFinish
{
    public static double[] Of(SpeedProblem course)
    {
        var (windows, stallMps, topMps) = (course.Windows, course.Airframe.MinSpeedMps, course.Airframe.MaxSpeedMps);
        var finishS = new double[windows.Length];
        var byEnd = new PriorityQueue<int, double>();
        var byDelay = new PriorityQueue<int, double>();
        var freeS = course.From.TimeS;

        // When a flight at top speed all the way would have passed 0 m.
        var dashS = course.From.TimeS - (course.From.PositionM / topMps);
        for (var next = 0; next < windows.Length; next++)
        {
            var startM = windows[next].StartM;
            while (byEnd.TryPeek(out var left, out var endM) && endM < startM)
            {
                dashS = Math.Max(dashS, finishS[left] - (endM / topMps));
                byEnd.Dequeue();
            }

            while (byDelay.TryPeek(out var left, out _) && windows[left].EndM < startM)
            {
                byDelay.Dequeue();
            }

            var arriveS = dashS + (startM / topMps);
            if (byDelay.TryPeek(out var inside, out _))
            {
                arriveS = Math.Max(arriveS, finishS[inside] - ((windows[inside].EndM - startM) / stallMps));
            }

            freeS = Math.Max(freeS, arriveS) + windows[next].UploadS;
            finishS[next] = freeS + windows[next].ComputeS;
            byEnd.Enqueue(next, windows[next].EndM);
            if (!course.Airframe.CanHover)
            {
                byDelay.Enqueue(next, (windows[next].EndM / stallMps) - finishS[next]);
            }
        }

        return finishS;
    }
}
