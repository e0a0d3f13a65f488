// The least-energy altitudes and speeds together, with one altitude for each node. ASSUME (Huang, Shan, Luo, Xiong and Wu
// 2025) prices each run of equal altitudes alone, which skips gaps and flies overlaps twice. Here the search also carries
// the place where one upload hands over to the next, on a grid, and the speeds are then solved exactly for the altitudes
// that it picks. Later passes draw the grid in round the best flight so far. Linear in nodes and in levels.

using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor.Altitude;

internal static class Assume
{
    private const int MaxPasses = 6;
    private const int LevelSeedCount = 6;

    public static SpeedProblem Choose(Coverage coverage, CancellationToken cancellation)
    {
        // The widest ranges can be flown if any can, so the search always has a way through.
        var widest = Flight.At(coverage, coverage.WidestLevels());
        if (coverage.Uploads.Length == 0)
        {
            return widest.Course;
        }

        var levelCount = UsefulLevelCount(coverage);
        List<Flight> seeds = [widest, .. Enumerable.Range(0, LevelSeedCount)
            .Select(seed => seed * (levelCount - 1) / (LevelSeedCount - 1)).Distinct()
            .Select(level => Flight.At(coverage, coverage.NearestLevels(level)))];
        var best = seeds.Aggregate((kept, seed) => seed.EnergyJ < kept.EnergyJ ? seed : kept);
        var grid = new HandoverGrid(coverage, widest.Course, levelCount);
        var search = new LevelSearch(coverage, widest.Course, levelCount);
        for (var pass = 0; pass < MaxPasses; pass++)
        {
            var placesM = pass == 0 ? grid.Across(seeds.ConvertAll(seed => seed.HandoversM)) : grid.Around(best.HandoversM, pass);
            var found = search.Run(placesM, cancellation) is { } levels ? Flight.At(coverage, levels) : best;
            var hasGained = found.EnergyJ < best.EnergyJ * (1 - 1e-7);
            best = found.EnergyJ < best.EnergyJ ? found : best;
            if (pass > 0 && !hasGained)
            {
                break;
            }
        }

        return best.Course;
    }

    // Above the UAV, a top level that gives no node more range than the one below it only costs more.
    private static int UsefulLevelCount(Coverage coverage)
    {
        var (top, uploads) = (coverage.LevelsM.Length - 1, Enumerable.Range(0, coverage.Uploads.Length));
        while (top > 0 && coverage.LevelsM[top - 1] >= coverage.From.AltitudeM
            && uploads.All(upload => coverage.WidthM(upload, top) <= coverage.WidthM(upload, top - 1)))
        {
            top--;
        }

        return top + 1;
    }

    /// <summary>The best flight at given levels, and where each of its uploads ends.</summary>
    private sealed record Flight(SpeedProblem Course, double EnergyJ, double[] HandoversM)
    {
        public static Flight At(Coverage coverage, int[] levels)
        {
            var course = coverage.SpeedProblemAt(levels);
            var profile = LookingBeforeCrossing.Fly(course);
            var energyJ = Infeasibility.Find(course) is null
                ? course.ClimbJ + profile.EnergyJ(course.Airframe.Envelope.PowerW)
                : double.PositiveInfinity;
            return new Flight(course, energyJ, [.. UploadInterval.Take(course, profile).Select(turn => profile.PositionM(turn.EndS))]);
        }
    }
}
