// A baseline of Huang et al. 2025, after Jia et al. 2024: a random search for one speed for each node, at every single
// altitude in turn. In each round every member of a population moves a random part of the way to the best so far, and is
// shaken by an amount that falls to nothing. A speed too high to finish in range is cut to one that does.

using Fleet.Planning.Corridor.Speed;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Policies;

/// <summary>The <c>msmo</c> policy.</summary>
internal static class Msmo
{
    private const int Population = 10;
    private const int Rounds = 30;

    public static Schedule Plan(Remainder remainder, CancellationToken cancellation)
    {
        var bestAtEachLevel = remainder.LevelSpeedProblems().Select((problem, level) => Search(problem, level, cancellation));
        return Baseline.Choose(bestAtEachLevel, cancellation);
    }

    private static Schedule Search(SpeedProblem problem, int level, CancellationToken cancellation)
    {
        var windows = SpeedProblem.Align(problem.Windows);
        var random = new SeededRandom(problem.Mission.Seed, level);
        var minMps = problem.Airframe.MinSpeedMps;
        var maxMps = problem.Airframe.MaxSpeedMps;
        var members = DrawMembers(windows.Length, minMps, maxMps, ref random);
        var bestMps = members[0];
        var bestCost = (DeficitS: double.PositiveInfinity, EnergyJ: 0.0);
        for (var round = 1; round <= Rounds; round++)
        {
            var shakeMps = (1 - ((double)round / Rounds)) * (maxMps - minMps);
            foreach (var speedsMps in members)
            {
                cancellation.ThrowIfCancellationRequested();
                var (schedule, deficitS) = Fly(problem, windows, speedsMps);
                var cost = (deficitS, Baseline.EnergyJ(schedule));
                if (cost.CompareTo(bestCost) < 0)
                {
                    bestMps = [.. speedsMps];
                    bestCost = cost;
                }

                for (var node = 0; node < speedsMps.Length; node++)
                {
                    var towardBestMps = random.NextDouble() * (bestMps[node] - speedsMps[node]);
                    var noiseMps = random.Uniform(-1, 1) * shakeMps;
                    var moveMps = towardBestMps + noiseMps;
                    speedsMps[node] = Math.Clamp(speedsMps[node] + moveMps, minMps, maxMps);
                }
            }
        }

        return Fly(problem, windows, bestMps).Schedule;
    }

    // Each member of the population is a speed for each node.
    private static double[][] DrawMembers(int nodeCount, double minMps, double maxMps, ref SeededRandom random)
    {
        var members = new double[Population][];
        for (var member = 0; member < Population; member++)
        {
            members[member] = new double[nodeCount];
            for (var node = 0; node < nodeCount; node++)
            {
                members[member][node] = random.Uniform(minMps, maxMps);
            }
        }

        return members;
    }

    // Flies each node's work at its speed. Also returns the time that nodes lack where even the stall speed is too fast.
    private static (Schedule Schedule, double DeficitS) Fly(SpeedProblem problem, Window[] windows, double[] speedsMps)
    {
        var profile = new Profile(problem, windows.Length);
        var deficitS = 0.0;
        foreach (var (window, speedMps) in windows.Zip(speedsMps))
        {
            profile.CruiseTo(window.StartM);
            var finishS = profile.End.TimeS + window.WorkS;
            var finishM = Math.Min(profile.End.PositionM + (speedMps * window.WorkS), window.EndM);
            profile.ArriveAt(finishM, finishS);
            var lackingS = finishS - profile.End.TimeS;
            if (lackingS > Tolerance.LateS)
            {
                deficitS += lackingS;
            }
        }

        return (new Schedule(problem, profile.CruiseToEnd()), deficitS);
    }
}
