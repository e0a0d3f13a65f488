// The least-energy altitudes and speeds together, with one altitude for each node. ASSUME (Huang, Shan, Luo, Xiong and Wu
// 2025) prices each run of equal altitudes alone, which skips gaps and flies overlaps twice. Here the search also carries
// the place where one upload hands over to the next, on a grid, and the speeds are then solved exactly for the altitudes
// that it picks. Later passes draw the grid in round the best flight so far. Linear in nodes and in levels.

using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Altitude;

/// <summary>Chooses the altitude of each upload.</summary>
internal static class Assume
{
    private const int MaxPasses = 6;

    // How many single altitudes are tried as starting points.
    private const int LevelSeedCount = 6;

    // The search ends when a pass after the first saves no more than this share of the energy.
    private const double MinGainShare = 1e-7;

    /// <summary>Returns the speed problem at the best altitudes found.</summary>
    public static SpeedProblem Choose(AltitudeCoverage coverage, CancellationToken cancellation)
    {
        // The widest ranges can be flown if any can, so the search always has a way through.
        var widest = Candidate.At(coverage, coverage.WidestLevels());
        if (coverage.Uploads.Length == 0)
        {
            return widest.Problem;
        }

        var levelCount = UsefulLevelCount(coverage);
        List<Candidate> seeds = [widest, .. SingleLevelSeeds(coverage, levelCount)];
        var best = seeds.Aggregate((kept, seed) => seed.EnergyJ < kept.EnergyJ ? seed : kept);
        var grid = new HandoverGrid(coverage, widest.Problem, levelCount);
        var search = new LevelSearch(coverage, widest.Problem, levelCount);
        for (var pass = 0; pass < MaxPasses; pass++)
        {
            var placesM = pass == 0 ? grid.Across(seeds.ConvertAll(seed => seed.HandoversM)) : grid.Around(best.HandoversM, pass);
            var levels = search.Run(placesM, cancellation);
            var found = levels is null ? best : Candidate.At(coverage, levels);
            var hasGained = found.EnergyJ < best.EnergyJ * (1 - MinGainShare);
            if (found.EnergyJ < best.EnergyJ)
            {
                best = found;
            }

            if (pass > 0 && !hasGained)
            {
                break;
            }
        }

        return best.Problem;
    }

    // Flights at single altitudes that are spread evenly over the useful levels.
    private static IEnumerable<Candidate> SingleLevelSeeds(AltitudeCoverage coverage, int levelCount) =>
        Enumerable.Range(0, LevelSeedCount)
            .Select(seed => seed * (levelCount - 1) / (LevelSeedCount - 1))
            .Distinct()
            .Select(level => Candidate.At(coverage, coverage.NearestLevels(level)));

    // Above the UAV, a top level that gives no node more range than the one below it only costs more.
    private static int UsefulLevelCount(AltitudeCoverage coverage)
    {
        var uploads = Enumerable.Range(0, coverage.Uploads.Length);
        var top = coverage.LevelsM.Length - 1;
        while (top > 0 && coverage.LevelsM[top - 1] >= coverage.From.AltitudeM && AddsNoRange(top))
        {
            top--;
        }

        return top + 1;

        bool AddsNoRange(int level) =>
            uploads.All(upload => coverage.WidthM(upload, level) <= coverage.WidthM(upload, level - 1));
    }

    /// <summary>The best flight at given levels, and where each of its uploads ends.</summary>
    /// <param name="EnergyJ">Infinite if no flight at these levels serves every node.</param>
    private sealed record Candidate(SpeedProblem Problem, double EnergyJ, double[] HandoversM)
    {
        public static Candidate At(AltitudeCoverage coverage, int[] levels)
        {
            var problem = coverage.SpeedProblemAt(levels);
            var profile = LookingBeforeCrossing.Fly(problem);
            var energyJ = Infeasibility.Find(problem) is null
                ? problem.ClimbJ + profile.EnergyJ(problem.Airframe.Envelope.PowerW)
                : double.PositiveInfinity;
            var handoversM = UploadInterval.Earliest(problem, profile).Select(upload => profile.PositionM(upload.EndS));
            return new Candidate(problem, energyJ, [.. handoversM]);
        }
    }
}
