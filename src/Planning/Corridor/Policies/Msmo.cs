// A baseline of Huang et al. 2025, after Jia et al. 2024: a random search for one speed for each node, at every single
// altitude in turn. In each round every member of a population moves a random part of the way to the best so far, and is
// shaken by an amount that falls to nothing. A speed too high to finish in range is cut to one that does.

using Fleet.Planning.Corridor.Speed;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Policies;

internal static class Msmo
{
    private const int Population = 10;
    private const int Rounds = 30;

    public static Schedule Plan(Remainder remainder, CancellationToken cancellation) =>
        Baseline.Choose(remainder.LevelSpeedProblems().Select((course, level) => Search(course, level, cancellation)), cancellation);

    private static Schedule Search(SpeedProblem course, int level, CancellationToken cancellation)
    {
        var (windows, random) = (SpeedProblem.Align(course.Windows), new SeededRandom(course.Mission.Seed, level));
        var (slowestMps, fastestMps) = (course.Airframe.MinSpeedMps, course.Airframe.MaxSpeedMps);
        var members = Enumerable.Range(0, Population)
            .Select(_ => Array.ConvertAll(windows, _ => random.Uniform(slowestMps, fastestMps))).ToArray();
        var (best, bestCost) = (members[0], (ShortS: double.PositiveInfinity, EnergyJ: 0.0));
        for (var round = 1; round <= Rounds; round++)
        {
            var shakeMps = (1 - ((double)round / Rounds)) * (fastestMps - slowestMps);
            foreach (var speedsMps in members)
            {
                cancellation.ThrowIfCancellationRequested();
                var (flight, shortS) = Fly(course, windows, speedsMps);
                var cost = (shortS, Baseline.EnergyJ(flight));
                (best, bestCost) = cost.CompareTo(bestCost) < 0 ? ([.. speedsMps], cost) : (best, bestCost);
                for (var node = 0; node < speedsMps.Length; node++)
                {
                    var moveMps = (random.NextDouble() * (best[node] - speedsMps[node])) + (random.Uniform(-1, 1) * shakeMps);
                    speedsMps[node] = Math.Clamp(speedsMps[node] + moveMps, slowestMps, fastestMps);
                }
            }
        }

        return Fly(course, windows, best).Flight;
    }

    // Also gives the time that nodes lack where even the stall speed leaves their range too soon.
    private static (Schedule Flight, double ShortS) Fly(SpeedProblem course, Window[] windows, double[] speedsMps)
    {
        var (profile, shortS) = (new Profile(course, windows.Length), 0.0);
        foreach (var (window, speedMps) in windows.Zip(speedsMps))
        {
            profile.CruiseTo(window.StartM);
            var dueS = profile.End.TimeS + window.WorkS;
            profile.Reach(Math.Min(profile.End.PositionM + (speedMps * window.WorkS), window.EndM), dueS);
            shortS += dueS - profile.End.TimeS > Tolerance.LateS ? dueS - profile.End.TimeS : 0;
        }

        return (new Schedule(course, profile.CruiseToEnd()), shortS);
    }
}
