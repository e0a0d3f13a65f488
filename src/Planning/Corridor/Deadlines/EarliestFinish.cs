// The earliest time at which each node of a timed problem can finish, given those before it. A node waits for the radio
// and for the UAV, and the UAV is held back by every earlier node: by top speed after one whose range it has left, and by
// stall speed within one whose computing must still end in range. One flight meets all these times at once, so the
// deadlines can be met exactly when these times meet them. O(n log n).

using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Deadlines;

/// <summary>Tells whether the deadlines of a timed problem can be met.</summary>
internal static class EarliestFinish
{
    /// <summary>Returns, for each window, the earliest time from take-off at which its upload and computing can end.</summary>
    public static double[] Of(SpeedProblem problem)
    {
        var windows = problem.Windows;
        var stallMps = problem.Airframe.MinSpeedMps;
        var topMps = problem.Airframe.MaxSpeedMps;
        var finishS = new double[windows.Length];
        var radioFreeS = problem.From.TimeS;

        // The earlier windows that the UAV may still be inside: by where they end, and by how much they hold it back.
        var byEnd = new PriorityQueue<int, double>();
        var byDelay = new PriorityQueue<int, double>();

        // When a flight at top speed all the way would have passed 0 m.
        var topSpeedOriginS = problem.From.TimeS - (problem.From.PositionM / topMps);
        for (var next = 0; next < windows.Length; next++)
        {
            var startM = windows[next].StartM;

            // The UAV cannot have left a range before its node finished, and flies on from there at top speed at best.
            while (byEnd.TryPeek(out var passed, out var endM) && endM < startM)
            {
                topSpeedOriginS = Math.Max(topSpeedOriginS, finishS[passed] - (endM / topMps));
                byEnd.Dequeue();
            }

            while (byDelay.TryPeek(out var passed, out _) && windows[passed].EndM < startM)
            {
                byDelay.Dequeue();
            }

            var arrivalS = topSpeedOriginS + (startM / topMps);

            // A UAV that gets here too soon would leave an earlier range, even at stall speed, before its node finished.
            if (byDelay.TryPeek(out var inside, out _))
            {
                arrivalS = Math.Max(arrivalS, finishS[inside] - ((windows[inside].EndM - startM) / stallMps));
            }

            radioFreeS = Math.Max(radioFreeS, arrivalS) + windows[next].UploadS;
            finishS[next] = radioFreeS + windows[next].ComputeS;
            byEnd.Enqueue(next, windows[next].EndM);
            if (!problem.Airframe.CanHover)
            {
                byDelay.Enqueue(next, (windows[next].EndM / stallMps) - finishS[next]);
            }
        }

        return finishS;
    }
}
