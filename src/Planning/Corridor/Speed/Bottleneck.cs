namespace Fleet.Planning.Corridor.Speed;

/// <summary>Windows that together need some time inside one stretch, which bounds the mean speed there.</summary>
internal sealed record Bottleneck(IEnumerable<int> Windows, double FromM, double ToM, double NeedS)
{
    public double SpeedMps => (ToM - FromM) / NeedS;

    /// <summary>The time that is lacking when the stretch is flown at a speed.</summary>
    public double ShortS(double speedMps) => NeedS - ((ToM - FromM) / speedMps);

    /// <summary>The crowd that lacks the most time at one steady speed, or null if none lacks any.</summary>
    public static Bottleneck? Worst(SpeedProblem course, double speedMps) =>
        course.Sharing == Sharing.Split ? WorstSplit(course.Windows, speedMps) : WorstInOrder(course.Windows, speedMps);

    /// <summary>
    /// The crowd that needs the lowest speed, or null if the top speed serves all. This is Dinkelbach's method: slow down
    /// to what the worst crowd needs, until none is short. It takes a handful of passes.
    /// </summary>
    public static Bottleneck? Densest(SpeedProblem course)
    {
        Bottleneck? densest = null;
        var speedMps = course.Airframe.MaxSpeedMps;
        while (speedMps > 0 && Worst(course, speedMps) is { } crowd && crowd.SpeedMps < speedMps)
        {
            (densest, speedMps) = (crowd, crowd.SpeedMps);
        }

        return densest;
    }

    private static Bottleneck? WorstInOrder(Window[] windows, double speedMps)
    {
        var (first, busyS, paceSPerM) = (0, 0.0, 1 / speedMps);
        var worst = (First: 0, Last: 0, NeedS: 0.0, ShortS: 0.0);
        for (var last = 0; last < windows.Length; last++)
        {
            if (busyS <= (windows[last].StartM - windows[first].StartM) * paceSPerM)
            {
                (first, busyS) = (last, 0);
            }

            busyS += windows[last].UploadS;
            var needS = busyS + windows[last].ComputeS;
            var shortS = needS - ((windows[last].EndM - windows[first].StartM) * paceSPerM);
            if (shortS > worst.ShortS)
            {
                worst = (first, last, needS, shortS);
            }
        }

        var crowded = Enumerable.Range(worst.First, worst.Last - worst.First + 1);
        return worst.ShortS > 0 ? new Bottleneck(crowded, windows[worst.First].StartM, windows[worst.Last].EndM, worst.NeedS) : null;
    }

    // The latest turn is late because of the unbroken run before it of turns whose windows end no later.
    private static Bottleneck? WorstSplit(Window[] windows, double speedMps)
    {
        var turns = UploadInterval.EarliestEndFirst(windows, Array.ConvertAll(windows, window => window.StartM / speedMps));
        var last = Enumerable.Range(0, turns.Count)
            .MaxBy(turn => turns[turn].EndS - (windows[turns[turn].Window].EndM / speedMps));
        var (first, toM) = (last, windows[turns[last].Window].EndM);
        while (first > 0 && turns[first - 1].EndS >= turns[first].StartS && windows[turns[first - 1].Window].EndM <= toM)
        {
            first--;
        }

        int[] crowded = [.. turns[first..(last + 1)].Select(turn => turn.Window).Distinct().Order()];
        var crowd = new Bottleneck(crowded, windows[crowded[0]].StartM, toM, crowded.Sum(window => windows[window].UploadS));
        return crowd.ShortS(speedMps) > 0 ? crowd : null;
    }
}
