// Where the power curve is not convex, a mean speed is flown as a mix of two. A mix strays from the straight line, so each
// leg is first cut wherever an upload or a computation starts or ends, and each piece is mixed alone. The UAV is then
// where the plan had it at all of those times, and it never flies backward, so every node stays in range.

using Fleet.Planning.Flight;

namespace Fleet.Planning.Corridor.Speed;

/// <summary>Turns a profile of mean speeds into one that can be flown as written at the least energy.</summary>
internal static class SpeedMixing
{
    // Less time than this at one of the two speeds saves nothing worth a leg.
    private const double MinPartS = 1e-6;

    /// <summary>Returns the mixed profile, or <paramref name="mean"/> itself if no mix is cheaper than its speeds.</summary>
    public static Profile Apply(SpeedProblem problem, Profile mean, IEnumerable<UploadInterval> uploads)
    {
        var envelope = problem.Airframe.Envelope;
        var knots = mean.Knots;
        var needsMixing = Enumerable.Range(1, knots.Length - 1)
            .Any(to => envelope.Mix(mean.Knots[to - 1].SpeedToMps(mean.Knots[to])).FastTimeShare > 0);
        if (!needsMixing)
        {
            return mean;
        }

        var cutsS = CutTimesS(problem, uploads);
        var mixed = new Profile(problem);
        var isSlowFirst = true;
        for (var to = 1; to < knots.Length; to++)
        {
            var mix = envelope.Mix(knots[to - 1].SpeedToMps(knots[to]));
            while (cutsS.TryPeek(out var cutS) && cutS < knots[to].TimeS - Tolerance.SliverS(cutS))
            {
                cutsS.Dequeue();
                if (mix.FastTimeShare > 0 && cutS > mixed.End.TimeS + Tolerance.SliverS(cutS))
                {
                    MixTo(new Knot(cutS, mean.PositionM(cutS)), mix);
                }
            }

            MixTo(knots[to], mix);
        }

        return mixed;

        // Each piece starts at the speed that the last one ended with, which halves the number of legs.
        void MixTo(Knot end, SpeedMix mix)
        {
            var durationS = end.TimeS - mixed.End.TimeS;
            var fastS = durationS * mix.FastTimeShare;
            var slowS = durationS - fastS;
            if (Math.Min(fastS, slowS) > MinPartS)
            {
                var firstS = isSlowFirst ? slowS : fastS;
                var firstMps = isSlowFirst ? mix.SlowMps : mix.FastMps;

                // A piece that ends in a hover must cover all its distance first, with nothing left over from rounding.
                var endsInHover = !isSlowFirst && mix.SlowMps == 0;
                var switchM = endsInHover ? end.PositionM : mixed.End.PositionM + (firstS * firstMps);
                mixed.Spend(Math.Min(switchM, end.PositionM), firstS);
                isSlowFirst = !isSlowFirst;
            }

            mixed.ArriveAt(end.PositionM, end.TimeS);
        }
    }

    // Returns every time at which an upload or a computation starts or ends, in order.
    private static Queue<double> CutTimesS(SpeedProblem problem, IEnumerable<UploadInterval> uploads)
    {
        var timesS = uploads.SelectMany(upload =>
            new[] { upload.StartS, upload.EndS, upload.EndS + problem.Windows[upload.Window].ComputeS });
        return new Queue<double>(timesS.Order());
    }
}
