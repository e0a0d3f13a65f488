// A baseline of Huang et al. 2025, after Wang et al. 2024: an ant colony picks each node's altitude, and the speeds are those
// of no-speed-altitude. An ant is drawn to a level by its pheromone and its range, and put off by the climb to it. After
// each round the pheromone fades, and the best flight so far lays more.

using Fleet.Planning.Corridor.Altitude;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Policies;

/// <summary>The <c>bi-aco</c> policy.</summary>
internal static class BiAco
{
    private const int Ants = 10;
    private const int Rounds = 40;

    // The share of the pheromone that is left after a round.
    private const double Persistence = 0.8;

    public static Schedule Plan(Remainder remainder, CancellationToken cancellation)
    {
        if (remainder.Coverage is not { } coverage)
        {
            return NoSpeedAltitude.Plan(remainder, cancellation);
        }

        var random = new SeededRandom(remainder.SpeedProblem.Mission.Seed, 0);
        var pheromone = Array.ConvertAll(coverage.Uploads, _ => Array.ConvertAll(coverage.LevelsM, _ => 1.0));
        var best = coverage.WidestLevels();
        var bestCost = (Failures: int.MaxValue, EnergyJ: 0.0);
        for (var round = 0; round < Rounds; round++)
        {
            for (var ant = 0; ant < Ants; ant++)
            {
                cancellation.ThrowIfCancellationRequested();
                var levels = Walk(coverage, pheromone, remainder.SpeedProblem.Airframe.CruiseJPerM, ref random);
                var cost = Baseline.Cost(NoSpeedAltitude.Fly(coverage.SpeedProblemAt(levels)));
                if (cost.CompareTo(bestCost) < 0)
                {
                    best = levels;
                    bestCost = cost;
                }
            }

            for (var upload = 0; upload < best.Length; upload++)
            {
                pheromone[upload] = Array.ConvertAll(pheromone[upload], laid => laid * Persistence);
                pheromone[upload][best[upload]]++;
            }
        }

        return Baseline.Choose([NoSpeedAltitude.Fly(coverage.SpeedProblemAt(best))], cancellation);
    }

    // Returns the level that one ant picks for each upload.
    private static int[] Walk(AltitudeCoverage coverage, double[][] pheromone, double cruiseJPerM, ref SeededRandom random)
    {
        var levels = new int[pheromone.Length];
        var altitudeM = coverage.From.AltitudeM;
        for (var upload = 0; upload < levels.Length; upload++)
        {
            // Keeping each level with its share of the appeal so far draws one in proportion to its appeal.
            var totalAppeal = 0.0;
            for (var level = 0; level < coverage.LevelsM.Length; level++)
            {
                var widthM = coverage.WidthM(upload, level);
                if (widthM < 0)
                {
                    continue;
                }

                // A climb counts as the distance that the same energy would cruise.
                var climbCostM = Math.Abs(coverage.LevelsM[level] - altitudeM) * coverage.Limits.ClimbJPerM / cruiseJPerM;
                var appeal = pheromone[upload][level] * (1 + widthM) / (1 + climbCostM);
                totalAppeal += appeal;
                if (random.NextDouble() * totalAppeal < appeal)
                {
                    levels[upload] = level;
                }
            }

            altitudeM = coverage.LevelsM[levels[upload]];
        }

        return levels;
    }
}
