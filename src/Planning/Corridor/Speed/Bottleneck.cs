namespace Fleet.Planning.Corridor.Speed;

/// <summary>Windows that together need some time inside one stretch, which bounds the mean speed there.</summary>
/// <param name="Windows">Indices into the problem's windows, in rising order.</param>
internal sealed record Bottleneck(IEnumerable<int> Windows, double FromM, double ToM, double NeedS)
{
    /// <summary>The highest mean speed on the stretch that gives the windows their time.</summary>
    public double SpeedMps => (ToM - FromM) / NeedS;

    /// <summary>Returns the time that is lacking when the stretch is flown at a speed. It is negative if none is.</summary>
    public double DeficitS(double speedMps) => NeedS - ((ToM - FromM) / speedMps);

    /// <summary>Returns the bottleneck that lacks the most time at one steady speed, or null if none lacks any.</summary>
    public static Bottleneck? Worst(SpeedProblem problem, double speedMps) =>
        problem.Sharing == Sharing.Split ? WorstSplit(problem.Windows, speedMps) : WorstInOrder(problem.Windows, speedMps);

    /// <summary>
    /// Returns the bottleneck that needs the lowest speed, or null if the top speed serves all. This is Dinkelbach's method:
    /// slow down to what the worst bottleneck needs, until none lacks time. It takes a handful of passes.
    /// </summary>
    public static Bottleneck? Densest(SpeedProblem problem)
    {
        Bottleneck? densest = null;
        var speedMps = problem.Airframe.MaxSpeedMps;
        while (speedMps > 0 && Worst(problem, speedMps) is { } worst && worst.SpeedMps < speedMps)
        {
            densest = worst;
            speedMps = worst.SpeedMps;
        }

        return densest;
    }

    // With whole uploads in order, a bottleneck is a run of windows through which the radio is never idle.
    private static Bottleneck? WorstInOrder(Window[] windows, double speedMps)
    {
        var paceSPerM = 1 / speedMps;
        var first = 0;
        var busyS = 0.0;
        var worst = (First: 0, Last: 0, NeedS: 0.0, DeficitS: 0.0);
        for (var last = 0; last < windows.Length; last++)
        {
            var isRadioIdle = busyS <= (windows[last].StartM - windows[first].StartM) * paceSPerM;
            if (isRadioIdle)
            {
                first = last;
                busyS = 0;
            }

            busyS += windows[last].UploadS;
            var needS = busyS + windows[last].ComputeS;
            var deficitS = needS - ((windows[last].EndM - windows[first].StartM) * paceSPerM);
            if (deficitS > worst.DeficitS)
            {
                worst = (first, last, needS, deficitS);
            }
        }

        if (worst.DeficitS <= 0)
        {
            return null;
        }

        var run = Enumerable.Range(worst.First, worst.Last - worst.First + 1);
        return new Bottleneck(run, windows[worst.First].StartM, windows[worst.Last].EndM, worst.NeedS);
    }

    // With split uploads, take the interval that ends longest after the UAV has left its window. It is late because of the
    // unbroken run before it of intervals whose windows end no later.
    private static Bottleneck? WorstSplit(Window[] windows, double speedMps)
    {
        var arrivalsS = Array.ConvertAll(windows, window => window.StartM / speedMps);
        var intervals = UploadInterval.EarliestEndFirst(windows, arrivalsS);
        var last = Enumerable.Range(0, intervals.Count).MaxBy(index => intervals[index].EndS - (WindowEndM(index) / speedMps));
        var toM = WindowEndM(last);
        var first = last;
        while (first > 0 && intervals[first - 1].EndS >= intervals[first].StartS && WindowEndM(first - 1) <= toM)
        {
            first--;
        }

        int[] run = [.. intervals[first..(last + 1)].Select(interval => interval.Window).Distinct().Order()];
        var bottleneck = new Bottleneck(run, windows[run[0]].StartM, toM, run.Sum(window => windows[window].UploadS));
        return bottleneck.DeficitS(speedMps) > 0 ? bottleneck : null;

        double WindowEndM(int interval) => windows[intervals[interval].Window].EndM;
    }
}
