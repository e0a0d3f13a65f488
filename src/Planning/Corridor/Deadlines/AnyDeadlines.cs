// The least-energy speeds for any compute times and deadlines. Speed is steady between stations, and a stretch's energy is
// convex in its duration, so this is a convex cost on the lags of a timetable. Unlike the other cases its answer depends
// on the shape of the power curve, so no taut string gives it, and an interior-point method does.

using Fleet.Planning.Corridor.Speed;
using Fleet.Planning.Flight;

namespace Fleet.Planning.Corridor.Deadlines;

/// <summary>Finds the optimal speeds for any feasible <see cref="Sharing.Timed"/> problem.</summary>
internal static class AnyDeadlines
{
    private const double MinTypicalS = 1e-3;

    public static Profile Fly(SpeedProblem problem, CancellationToken cancellation)
    {
        var airframe = problem.Airframe;
        if (airframe.MinSpeedMps == airframe.MaxSpeedMps)
        {
            return new Profile(problem).CruiseToEnd();
        }

        var timetable = new Timetable(problem);
        var (lags, eventCount) = PriceLags(timetable, airframe);

        var meanWorkS = problem.Windows.Average(window => window.WorkS);
        var meanCruiseS = (timetable.StationsM[^1] - problem.From.PositionM) / airframe.CruiseSpeedMps / problem.Windows.Length;
        var solver = new InteriorPoint(eventCount, lags, airframe, Math.Max(meanWorkS + meanCruiseS, MinTypicalS));
        return timetable.ToProfile(solver.Solve(cancellation));
    }

    /// <summary>Returns what one more second costs on a stretch flown at a speed. It is zero at cruise.</summary>
    public static double TimePriceW(Airframe airframe, double speedMps) =>
        airframe.Envelope.PowerW(speedMps) - (speedMps * airframe.Envelope.SlopeWPerMps(speedMps));

    /// <summary>Returns the nodes' lags at no cost and the stretches at their energy, and how many events they join.</summary>
    private static (List<PricedLag> Lags, int EventCount) PriceLags(Timetable timetable, Airframe airframe)
    {
        var lags = timetable.NodeLags.ConvertAll(lag => new PricedLag(lag));
        var eventCount = timetable.EventCount;
        var cornersMps = CornerSpeedsMps(airframe);
        for (var stretch = 0; stretch < timetable.StretchCount; stretch++)
        {
            var lag = timetable.StretchLag(stretch);
            var lengthM = timetable.LengthM(stretch);
            if (lengthM == 0)
            {
                lags.Add(new PricedLag(lag, PriceW: airframe.PowerW(0)));
            }
            else if (airframe.Curve.IsSmooth)
            {
                lags.Add(new PricedLag(lag, LengthM: lengthM));
            }
            else
            {
                AddChain(lag, lengthM);
            }
        }

        return (lags, eventCount);

        // Newton's method needs a smooth cost, so a curve with corners becomes a chain of lags, one for each straight piece,
        // with new events between them. Each adds the time that slowing to its next corner adds, at a fixed price.
        void AddChain(TimeLag whole, double lengthM)
        {
            var from = whole.From;
            var minS = whole.MinS;
            for (var corner = 1; corner < cornersMps.Length; corner++)
            {
                var to = whole.To;
                if (corner < cornersMps.Length - 1)
                {
                    to = eventCount;
                    eventCount++;
                }

                var fastMps = cornersMps[corner - 1];
                var slowMps = cornersMps[corner];
                var piece = new TimeLag(from, to, minS, minS + (lengthM / slowMps) - (lengthM / fastMps));
                lags.Add(new PricedLag(piece, PriceW: TimePriceW(airframe, (fastMps + slowMps) / 2)));
                from = to;
                minS = 0;
            }
        }
    }

    // Returns the corners of the power curve that lie on its envelope, fastest first. A smooth curve has none.
    private static double[] CornerSpeedsMps(Airframe airframe)
    {
        if (airframe.Curve.IsSmooth)
        {
            return [];
        }

        var speedsMps = airframe.Curve.SampleSpeeds(airframe.MinSpeedMps, airframe.MaxSpeedMps);
        return [.. speedsMps.Where(speedMps => airframe.Envelope.Mix(speedMps).FastTimeShare == 0).Reverse()];
    }
}
