namespace Fleet.Planning.Corridor.Speed;

/// <summary>A time for which one of a course's windows has the radio.</summary>
internal readonly record struct UploadInterval(int Window, double StartS, double EndS)
{
    /// <summary>Every upload, as early as a profile allows. If any sharing of the radio serves them all, this does.</summary>
    public static IEnumerable<UploadInterval> Take(SpeedProblem course, Profile profile)
    {
        var arrivalsS = profile.ArrivalsS(course.Windows);
        return course.Sharing == Sharing.Split
            ? EarliestEndFirst(course.Windows, [.. arrivalsS])
            : InOrder(course.Windows, arrivalsS);
    }

    /// <summary>Of the windows that have opened, the one that ends first has the radio, and interrupts any other.</summary>
    public static List<UploadInterval> EarliestEndFirst(Window[] windows, double[] arrivalsS)
    {
        var turns = new List<UploadInterval>(windows.Length);
        var leftS = Array.ConvertAll(windows, window => window.UploadS);
        var open = new PriorityQueue<int, (double EndM, int Window)>();
        var (next, nowS) = (0, 0.0);
        while (next < windows.Length || open.Count > 0)
        {
            nowS = open.Count == 0 ? Math.Max(nowS, arrivalsS[next]) : nowS;
            for (; next < windows.Length && arrivalsS[next] <= nowS + Tolerance.SliverS(nowS); next++)
            {
                open.Enqueue(next, (windows[next].EndM, next));
            }

            var window = open.Peek();
            var endS = nowS + leftS[window];
            if (next < windows.Length && arrivalsS[next] < endS - Tolerance.SliverS(endS))
            {
                (leftS[window], endS) = (endS - arrivalsS[next], arrivalsS[next]);
            }
            else
            {
                open.Dequeue();
            }

            if (turns is [.., var last] && last.Window == window)
            {
                turns[^1] = last with { EndS = endS };
            }
            else
            {
                turns.Add(new UploadInterval(window, nowS, endS));
            }

            nowS = endS;
        }

        return turns;
    }

    private static IEnumerable<UploadInterval> InOrder(Window[] windows, IEnumerable<double> arrivalsS)
    {
        var (window, freeS) = (0, 0.0);
        foreach (var arrivalS in arrivalsS)
        {
            var startS = Math.Max(freeS, arrivalS);
            freeS = startS + windows[window].UploadS;
            yield return new UploadInterval(window++, startS, freeS);
        }
    }
}
