// Makes a flight that ignores deadlines meet them, and changes it no more than it must. The UAV keeps the flight's speed on
// each stretch, but hurries where it would otherwise reach a station too late for some deadline, and lingers where it would
// then leave a range too soon. Both bounds come from Bellman and Ford's relaxation, which takes a few sweeps here.

using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Deadlines;

/// <summary>Adjusts a baseline's profile to the deadlines.</summary>
internal static class DeadlineGuard
{
    /// <summary>Returns the adjusted profile, or <paramref name="preferred"/> itself unless the problem is timed.</summary>
    public static Profile Apply(SpeedProblem problem, Profile preferred, CancellationToken cancellation)
    {
        if (problem.Sharing != Sharing.Timed)
        {
            return preferred;
        }

        var timetable = new Timetable(problem);
        var stationsM = timetable.StationsM;

        // In order along the corridor, one sweep carries a delay a long way.
        var stretchLags = Enumerable.Range(0, timetable.StretchCount).Select(timetable.StretchLag);
        TimeLag[] lags = [.. timetable.NodeLags.Concat(stretchLags).OrderBy(lag => timetable.PositionM(lag.From))];

        // With time running backward, the earliest times are the latest ones, negated.
        var negatedLatestS = UnboundedTimesS(timetable);
        TimeLag[] reversedLags = [.. lags.Select(lag => lag with { From = lag.To, To = lag.From }).Reverse()];
        DelayUntilMet(negatedLatestS, reversedLags, cancellation);

        // Take the preferred time over each stretch, but reach no station later than the deadlines allow.
        var timesS = UnboundedTimesS(timetable);
        var previousPreferredS = problem.From.TimeS;
        for (var station = 1; station < stationsM.Count; station++)
        {
            var isBeforeHover = station + 1 < stationsM.Count && stationsM[station + 1] == stationsM[station];
            var preferredS = isBeforeHover ? preferred.ArrivalS(stationsM[station]) : preferred.DepartureS(stationsM[station]);
            timesS[station] = Math.Min(timesS[station - 1] + preferredS - previousPreferredS, -negatedLatestS[station]);
            previousPreferredS = preferredS;
        }

        DelayUntilMet(timesS, lags, cancellation);
        return timetable.ToProfile(timesS);
    }

    // The start of the flight is at time 0, and every other event is as early as can be.
    private static double[] UnboundedTimesS(Timetable timetable) =>
        [0, .. Enumerable.Repeat(double.NegativeInfinity, timetable.EventCount - 1)];

    // Puts off each event but the first until every lag is within its limits.
    private static void DelayUntilMet(double[] timesS, TimeLag[] lags, CancellationToken cancellation)
    {
        bool hasMoved;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            hasMoved = false;
            foreach (var lag in lags)
            {
                hasMoved |= TryDelay(timesS, lag.To, timesS[lag.From] + lag.MinS);
            }

            for (var index = lags.Length - 1; index >= 0; index--)
            {
                var lag = lags[index];
                hasMoved |= TryDelay(timesS, lag.From, timesS[lag.To] - lag.MaxS);
            }
        }
        while (hasMoved);
    }

    // A delay of no more than rounding is skipped, or else the sweeps might never end.
    private static bool TryDelay(double[] timesS, int eventIndex, double earliestS)
    {
        var roundingS = 1e-12 + (1e-14 * Math.Abs(earliestS));
        var isTooEarly = eventIndex > 0 && earliestS - timesS[eventIndex] > roundingS;
        if (isTooEarly)
        {
            timesS[eventIndex] = earliestS;
        }

        return isTooEarly;
    }
}
