// Where the power curve is not convex, a mean speed is flown as a mix of two. A mix strays from the straight line, so each
// leg is first cut wherever an upload or a computation starts or ends, and each piece is mixed alone. The UAV is then
// where the plan had it at all of those times, and it never flies backward, so every node stays in range.

namespace Fleet.Planning.Corridor.Speed;

internal static class SpeedMixing
{
    // Less time than this at one of the two speeds saves nothing worth a leg.
    private const double ShortestS = 1e-6;

    public static Profile Apply(SpeedProblem course, Profile mean, IEnumerable<UploadInterval> turns)
    {
        var envelope = course.Airframe.Envelope;
        var knots = mean.Knots;
        if (!Enumerable.Range(1, knots.Length - 1)
            .Any(to => envelope.Mix(mean.Knots[to - 1].SpeedToMps(mean.Knots[to])).FastTimeShare > 0))
        {
            return mean;
        }

        var pinsS = new Queue<double>(
            turns.SelectMany(turn => new[] { turn.StartS, turn.EndS, turn.EndS + course.Windows[turn.Window].ComputeS }).Order());
        var mixed = new Profile(course);
        var slowFirst = true;
        for (var to = 1; to < knots.Length; to++)
        {
            var mix = envelope.Mix(knots[to - 1].SpeedToMps(knots[to]));
            while (pinsS.TryPeek(out var pinS) && pinS < knots[to].TimeS - Tolerance.SliverS(pinS))
            {
                pinsS.Dequeue();
                if (mix.FastTimeShare > 0 && pinS > mixed.End.TimeS + Tolerance.SliverS(pinS))
                {
                    MixTo(new Knot(pinS, mean.PositionM(pinS)));
                }
            }

            MixTo(knots[to]);

            // Each piece starts at the speed that the last one ended with, which halves the number of legs.
            void MixTo(Knot end)
            {
                var durationS = end.TimeS - mixed.End.TimeS;
                var fastS = durationS * mix.FastTimeShare;
                if (Math.Min(fastS, durationS - fastS) > ShortestS)
                {
                    var (firstS, firstMps) = slowFirst ? (durationS - fastS, mix.SlowMps) : (fastS, mix.FastMps);
                    var turnM = !slowFirst && mix.SlowMps == 0 ? end.PositionM : mixed.End.PositionM + (firstS * firstMps);
                    mixed.Spend(Math.Min(turnM, end.PositionM), firstS);
                    slowFirst = !slowFirst;
                }

                mixed.Reach(end.PositionM, end.TimeS);
            }
        }

        return mixed;
    }
}
