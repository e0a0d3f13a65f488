// Makes a flight that ignores deadlines meet them, and changes it no more than it must. The UAV keeps the flight's speed on
// each stretch, but hurries where it would otherwise reach a station too late for some deadline, and lingers where it would
// then leave a range too soon. Both bounds come from Bellman and Ford's relaxation, which takes a few sweeps here.

using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Deadlines;

internal static class DeadlineGuard
{
    public static Profile Apply(SpeedProblem course, Profile wish, CancellationToken cancellation)
    {
        if (course.Sharing != Sharing.Timed)
        {
            return wish;
        }

        var timetable = new Timetable(course);
        var stationsM = timetable.StationsM;
        Gap[] gaps = [.. timetable.Rules.Concat(Enumerable.Range(0, stationsM.Count - 1).Select(timetable.Stretch))
            .OrderBy(
                gap => gap.From < stationsM.Count ? stationsM[gap.From] : course.Windows[gap.From - stationsM.Count].StartM)];

        // Backward in time, the latest times are the earliest ones.
        var untilS = Unset(timetable);
        Delay(untilS, [.. gaps.Select(gap => gap with { From = gap.To, To = gap.From }).Reverse()], cancellation);

        var (timesS, wishedS) = (Unset(timetable), course.From.TimeS);
        for (var station = 1; station < stationsM.Count; station++)
        {
            var isArrival = station + 1 < stationsM.Count && stationsM[station + 1] == stationsM[station];
            var nextS = isArrival ? wish.ArrivalS(stationsM[station]) : wish.DepartureS(stationsM[station]);
            (timesS[station], wishedS) = (Math.Min(timesS[station - 1] + nextS - wishedS, -untilS[station]), nextS);
        }

        Delay(timesS, gaps, cancellation);
        return timetable.ToProfile(timesS);
    }

    private static double[] Unset(Timetable timetable) =>
        [0, .. Enumerable.Repeat(double.NegativeInfinity, timetable.EventCount - 1)];

    // Puts off each event but the first until every gap is within its limits.
    private static void Delay(double[] timesS, Gap[] gaps, CancellationToken cancellation)
    {
        for (var moved = 1; moved > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            moved = gaps.Count(gap => Raise(gap.To, timesS[gap.From] + gap.MinS))
                + Enumerable.Reverse(gaps).Count(gap => Raise(gap.From, timesS[gap.To] - gap.MaxS));
        }

        bool Raise(int index, double earliestS)
        {
            var isEarly = index > 0 && earliestS - timesS[index] > 1e-12 + (1e-14 * Math.Abs(earliestS));
            timesS[index] = isEarly ? earliestS : timesS[index];
            return isEarly;
        }
    }
}
