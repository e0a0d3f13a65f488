// A line with few breakpoints for an aircraft to follow over the ground. Two passes lift the ground to a line that climbs early
// and descends late. Breakpoints are then picked from that line: each is the farthest that a straight piece from the one before
// can reach within the tolerances, found by narrowing a cone of slopes (Sklansky and Gonzalez 1980). A piece is a chord of the
// lifted line, so it is no steeper than that line is. O(n) in the ground's samples.

namespace Fleet.Planning.Elevation;

/// <summary>Turns the ground's profile into one that can be flown.</summary>
internal static class TerrainFollowing
{
    /// <summary>How far the line is lifted above the ground, at most, to keep to the preferred slope.</summary>
    public const double MaxLiftM = 20;

    // A search looks this many samples, and twice its piece's length, beyond the best end so far. That keeps the work linear.
    private const int MinLookAhead = 64;

    /// <summary>See <see cref="Terrain.ProfileAlong"/>.</summary>
    public static GroundProfile LineOver(GroundProfile ground, double preferredSlope, double toleranceM, double maxDipM)
    {
        var liftedM = Lifted(ground, preferredSlope);
        List<int> breakpoints = [0];
        while (breakpoints[^1] < liftedM.Length - 1)
        {
            breakpoints.Add(FarthestEnd(ground, liftedM, breakpoints[^1], toleranceM, maxDipM));
        }

        return new GroundProfile(
            [.. breakpoints.Select(sample => ground.DistancesM[sample])], [.. breakpoints.Select(sample => liftedM[sample])]);
    }

    private static double[] Lifted(GroundProfile ground, double slope)
    {
        var (distancesM, groundM) = ground;
        var last = groundM.Length - 1;
        double[] liftedM = [.. groundM];
        for (var sample = last - 1; sample >= 0; sample--)
        {
            LiftToward(sample, sample + 1);
        }

        for (var sample = 1; sample <= last; sample++)
        {
            LiftToward(sample, sample - 1);
        }

        LeaveGroundAt(0, step: 1);
        LeaveGroundAt(last, step: -1);
        return liftedM;

        double RiseM(int sample, int neighbour) => slope * Math.Abs(distancesM[sample] - distancesM[neighbour]);

        void LiftToward(int sample, int neighbour)
        {
            var wantedM = Math.Min(liftedM[neighbour] - RiseM(sample, neighbour), groundM[sample] + MaxLiftM);
            liftedM[sample] = Math.Max(liftedM[sample], wantedM);
        }

        // An end stays on the ground, and the line climbs from it no more steeply than the ground demands.
        void LeaveGroundAt(int end, int step)
        {
            liftedM[end] = groundM[end];
            var reachableM = groundM[end];
            for (var sample = end + step; sample >= 0 && sample <= last; sample += step)
            {
                reachableM = Math.Max(reachableM + RiseM(sample, sample - step), groundM[sample]);
                liftedM[sample] = Math.Min(liftedM[sample], reachableM);
            }
        }
    }

    // The farthest sample of the lifted line whose chord from the start stays within the tolerances all the way.
    private static int FarthestEnd(GroundProfile ground, double[] liftedM, int start, double toleranceM, double maxDipM)
    {
        var end = start + 1;
        var minSlope = double.NegativeInfinity;
        var maxSlope = double.PositiveInfinity;
        for (var sample = start + 1; sample < liftedM.Length && minSlope <= maxSlope; sample++)
        {
            if (sample - end > MinLookAhead + (2 * (end - start)))
            {
                break;
            }

            var runM = ground.DistancesM[sample] - ground.DistancesM[start];
            var slope = (liftedM[sample] - liftedM[start]) / runM;
            if (slope >= minSlope && slope <= maxSlope)
            {
                end = sample;
            }

            minSlope = Math.Max(minSlope, (ground.ElevationsM[sample] - maxDipM - liftedM[start]) / runM);
            maxSlope = Math.Min(maxSlope, (liftedM[sample] + toleranceM - liftedM[start]) / runM);
        }

        return end;
    }
}
