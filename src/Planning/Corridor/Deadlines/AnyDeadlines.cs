// The least-energy speeds for any compute times and deadlines. Speed is steady between stations, and a stretch's energy is
// convex in its duration, so this is a convex cost on the gaps of a timetable. Unlike the other cases its answer depends
// on the shape of the power curve, so no taut string gives it, and an interior-point method does.

using Fleet.Planning.Corridor.Speed;
using Fleet.Planning.Flight;

namespace Fleet.Planning.Corridor.Deadlines;

internal static class AnyDeadlines
{
    public static Profile Fly(SpeedProblem course, CancellationToken cancellation)
    {
        var airframe = course.Airframe;
        if (airframe.MinSpeedMps == airframe.MaxSpeedMps)
        {
            return new Profile(course).CruiseToEnd();
        }

        var timetable = new Timetable(course);
        var eventCount = timetable.EventCount;
        var gaps = timetable.Rules.ConvertAll(rule => new PricedGap(rule));
        double[] cornersMps = [.. airframe.Curve.SampleSpeeds(airframe.MinSpeedMps, airframe.MaxSpeedMps)
            .Where(speed => !airframe.Curve.IsSmooth && airframe.Envelope.Mix(speed).FastTimeShare == 0).Reverse()];
        for (var stretch = 0; stretch < timetable.StationsM.Count - 1; stretch++)
        {
            var (gap, lengthM) = (timetable.Stretch(stretch), timetable.LengthM(stretch));
            if (lengthM == 0 || airframe.Curve.IsSmooth)
            {
                gaps.Add(lengthM == 0 ? new PricedGap(gap, PriceW: airframe.PowerW(0)) : new PricedGap(gap, LengthM: lengthM));
                continue;
            }

            // Newton's method needs a smooth cost, so a curve with corners becomes a chain of gaps, one for each straight
            // piece. Each adds the time that slowing to its next corner adds, at a fixed price.
            var (from, minS) = (gap.From, gap.MinS);
            for (var corner = 1; corner < cornersMps.Length; corner++)
            {
                var (fastMps, slowMps) = (cornersMps[corner - 1], cornersMps[corner]);
                var to = corner == cornersMps.Length - 1 ? gap.To : eventCount++;
                var piece = new Gap(from, to, minS, minS + (lengthM / slowMps) - (lengthM / fastMps));
                gaps.Add(new PricedGap(piece, PriceW: TimePriceW(airframe, (fastMps + slowMps) / 2)));
                (from, minS) = (to, 0);
            }
        }

        var typicalS = course.Windows.Average(window => window.WorkS)
            + ((timetable.StationsM[^1] - course.From.PositionM) / airframe.CruiseSpeedMps / course.Windows.Length);
        var solver = new InteriorPoint(eventCount, gaps, airframe, Math.Max(typicalS, 1e-3));
        return timetable.ToProfile(solver.Solve(cancellation));
    }

    /// <summary>What one more second costs on a stretch flown at a speed. It is zero at cruise.</summary>
    public static double TimePriceW(Airframe airframe, double speedMps) =>
        airframe.Envelope.PowerW(speedMps) - (speedMps * airframe.Envelope.SlopeWPerMps(speedMps));
}
