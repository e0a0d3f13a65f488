namespace Fleet.Planning.Corridor.Speed;

/// <summary>A time for which one of a problem's windows, given by its index, has the radio.</summary>
internal readonly record struct UploadInterval(int Window, double StartS, double EndS)
{
    /// <summary>
    /// Returns every upload in order of time, each as early as a profile allows. If any sharing of the radio serves them all,
    /// this one does.
    /// </summary>
    public static IEnumerable<UploadInterval> Earliest(SpeedProblem problem, Profile profile)
    {
        var arrivalsS = profile.ArrivalsS(problem.Windows);
        return problem.Sharing == Sharing.Split
            ? EarliestEndFirst(problem.Windows, [.. arrivalsS])
            : InOrder(problem.Windows, arrivalsS);
    }

    /// <summary>Of the windows that have opened, the one that ends first has the radio, and interrupts any other.</summary>
    public static List<UploadInterval> EarliestEndFirst(Window[] windows, double[] arrivalsS)
    {
        var intervals = new List<UploadInterval>(windows.Length);
        var remainingS = Array.ConvertAll(windows, window => window.UploadS);
        var open = new PriorityQueue<int, (double EndM, int Window)>();
        var next = 0;
        var nowS = 0.0;
        while (next < windows.Length || open.Count > 0)
        {
            if (open.Count == 0)
            {
                nowS = Math.Max(nowS, arrivalsS[next]);
            }

            while (next < windows.Length && arrivalsS[next] <= nowS + Tolerance.SliverS(nowS))
            {
                open.Enqueue(next, (windows[next].EndM, next));
                next++;
            }

            // The upload runs to its end, or until the next window opens and may take the radio from it.
            var window = open.Peek();
            var endS = nowS + remainingS[window];
            if (next < windows.Length && arrivalsS[next] < endS - Tolerance.SliverS(endS))
            {
                remainingS[window] = endS - arrivalsS[next];
                endS = arrivalsS[next];
            }
            else
            {
                open.Dequeue();
            }

            if (intervals is [.., var last] && last.Window == window)
            {
                intervals[^1] = last with { EndS = endS };
            }
            else
            {
                intervals.Add(new UploadInterval(window, nowS, endS));
            }

            nowS = endS;
        }

        return intervals;
    }

    private static IEnumerable<UploadInterval> InOrder(Window[] windows, IEnumerable<double> arrivalsS)
    {
        var window = 0;
        var radioFreeS = 0.0;
        foreach (var arrivalS in arrivalsS)
        {
            var startS = Math.Max(radioFreeS, arrivalS);
            radioFreeS = startS + windows[window].UploadS;
            yield return new UploadInterval(window, startS, radioFreeS);
            window++;
        }
    }
}
