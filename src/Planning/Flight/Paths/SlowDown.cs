// Problem: pass through a part of a path in no less than a given time, on the least energy.
// Idea: where power is convex in ground speed, the best is to brake to one crawl speed and keep it. Where it is not, as near a
//       hover or in a tail wind, it is cheaper to fly in faster, stop and hold. Both are tried, and the cheaper is kept.
// Cost: a bisection on the crawl speed, each step linear in the pieces.
namespace Fleet.Planning.Flight.Paths;

/// <summary>Finds how to spend a given time in a passage.</summary>
/// <param name="capMps">The speed that the UAV would fly on a piece if it had no time to spend.</param>
/// <param name="bisections">How closely to find the crawl speed. The time spent is never less than was asked for.</param>
internal sealed class SlowDown(FlyablePath path, Func<PathPiece, double> capMps, int bisections)
{
    // A slower crawl is flown as a hold.
    private const double MinCrawlMps = 0.02;
    private const int MixSamples = 16;

    /// <summary>Whether a stop and a hold may replace a crawl just because that is cheaper.</summary>
    public bool MayMix { get; init; } = true;

    /// <summary>The highest entry speed from which a UAV can still spend a time between two distances along the path.</summary>
    public static double MaxEntryMps(FlyablePath path, double fromM, double toM, double durationS)
    {
        var widthM = toM - fromM;
        var accelerationMps2 = double.PositiveInfinity;
        var floorMps = 0.0;
        foreach (var piece in path.Between(fromM, toM))
        {
            accelerationMps2 = Math.Min(accelerationMps2, piece.AccelerationMps2);
            floorMps = Math.Max(floorMps, piece.MinMps);
        }

        if (widthM <= 0 || double.IsInfinity(accelerationMps2))
        {
            return widthM <= 0 ? 0 : double.PositiveInfinity;
        }

        // The UAV brakes at once. It either reaches its least speed with room to spare, or is still braking at the end.
        var spareM = Math.Max(0, widthM - (floorMps * durationS));
        var reachesFloor = accelerationMps2 * durationS * durationS >= 2 * spareM;
        return reachesFloor
            ? floorMps + Math.Sqrt(2 * accelerationMps2 * spareM)
            : (widthM / durationS) + (accelerationMps2 * durationS / 2);
    }

    /// <summary>The cheapest runs that take at least a time, or else the slowest that the UAV can fly.</summary>
    public List<SpeedRun> Fly(Passage passage, double durationS)
    {
        var unhurried = SpeedProfile.Fly(path, passage, capMps);
        if (SpeedProfile.DurationS(unhurried) >= durationS)
        {
            return unhurried;
        }

        var exitMps = unhurried.Count > 0 ? Math.Min(unhurried[^1].EndMps, passage.ExitMps) : 0;
        passage = passage with { ExitMps = exitMps, ReachesExit = true };
        var crawl = Crawl(passage, durationS, topMps: unhurried.Select(run => run.EndMps).Append(passage.EntryMps).Max());
        var crawlSuffices = SpeedProfile.DurationS(crawl) >= durationS;
        if ((crawlSuffices && !MayMix) || StopAndHold(passage, durationS) is not { } stop)
        {
            return crawl;
        }

        return crawlSuffices && CostJ(crawl, exitMps) <= CostJ(stop, exitMps) ? crawl : stop;
    }

    /// <summary>The energy of some runs, with what it costs afterward to make up a shortfall in their exit speed.</summary>
    public double CostJ(List<SpeedRun> runs, double wantedExitMps)
    {
        var energyJ = runs.Sum(run => run.EnergyJ(path.Model));
        return runs is [.., var last] ? energyJ + RampLossJ(last.Piece, last.EndMps, wantedExitMps) : energyJ;
    }

    /// <summary>What a change between two speeds costs, beyond covering the same ground at the faster of them.</summary>
    public double RampLossJ(PathPiece piece, double slowMps, double fastMps)
    {
        if (fastMps <= slowMps || double.IsInfinity(piece.AccelerationMps2))
        {
            return 0;
        }

        var direction = piece.Arc.Direction;
        var meanMps = (slowMps + fastMps) / 2;
        var fastW = path.Model.PowerW(direction * fastMps);
        var meanW = (path.Model.PowerW(direction * slowMps) + (4 * path.Model.PowerW(direction * meanMps)) + fastW) / 6;

        // The tangent to the power curve at the faster speed prices both the time and the ground that the ramp takes.
        var stepMps = 1e-3 * fastMps;
        var slopeN = (fastW - path.Model.PowerW(direction * (fastMps - stepMps))) / stepMps;
        var priceN = fastMps >= piece.CruiseMps ? fastW / fastMps : slopeN;
        var tangentW = fastW - (priceN * (fastMps - meanMps));
        return Math.Max(0, meanW - tangentW) * (fastMps - slowMps) / piece.AccelerationMps2;
    }

    private List<SpeedRun> Crawl(Passage passage, double durationS, double topMps)
    {
        List<SpeedRun> At(double crawlMps, double exitMps) =>
            SpeedProfile.Fly(path, passage with { ExitMps = exitMps }, piece => Math.Min(crawlMps, capMps(piece)));

        // If even the slowest crawl is over too soon, the UAV leaves more slowly than it would like.
        if (SpeedProfile.DurationS(At(MinCrawlMps, passage.ExitMps)) < durationS)
        {
            var minExitMps = Math.Min(path.MinMpsAt(passage.ToM), passage.ExitMps);
            return Bisect(exitMps => At(MinCrawlMps, exitMps), minExitMps, passage.ExitMps, durationS);
        }

        var fastestMps = Math.Max(topMps, (passage.ToM - passage.FromM) / durationS * 2);
        return Bisect(crawlMps => At(crawlMps, passage.ExitMps), MinCrawlMps, fastestMps, durationS);
    }

    // The runs at the highest value that still takes long enough, or those at the lowest if none does.
    private List<SpeedRun> Bisect(Func<double, List<SpeedRun>> fly, double low, double high, double durationS)
    {
        var best = fly(low);
        for (var step = 0; step < bisections; step++)
        {
            var middle = (low + high) / 2;
            var runs = fly(middle);
            if (SpeedProfile.DurationS(runs) >= durationS)
            {
                low = middle;
                best = runs;
            }
            else
            {
                high = middle;
            }
        }

        return best;
    }

    // Null if the UAV cannot stop in the passage.
    private List<SpeedRun>? StopAndHold(Passage passage, double durationS)
    {
        var earliestStopM = SpeedProfile.StopM(path, passage.FromM, passage.EntryMps);
        if (!path.Model.Airframe.CanHover || earliestStopM > passage.ToM + 1e-6)
        {
            return null;
        }

        // The stop divides the passage so that the UAV has the same room to brake as to speed up again.
        var middle = path.PieceAt((passage.FromM + passage.ToM) / 2);
        var speedUpM = passage.ExitMps * passage.ExitMps / (2 * middle.AccelerationMps2);
        var stopM = Math.Min(passage.ToM, Math.Max(earliestStopM, (earliestStopM + passage.ToM - speedUpM) / 2));
        var mixMps = MixSpeedMps(middle);
        double Mixed(PathPiece piece) => Math.Min(mixMps, capMps(piece));

        var runs = SpeedProfile.Fly(path, new Passage(passage.FromM, stopM, passage.EntryMps, ExitMps: 0), Mixed);
        var leaving = new Passage(stopM, passage.ToM, EntryMps: 0, passage.ExitMps);
        var reachableMps = SpeedProfile.Fly(path, leaving, capMps) is [.., var last] ? Math.Min(last.EndMps, passage.ExitMps) : 0;
        var after = SpeedProfile.Fly(path, leaving with { ExitMps = reachableMps, ReachesExit = true }, Mixed);

        var holdS = durationS - SpeedProfile.DurationS(runs) - SpeedProfile.DurationS(after);
        if (holdS > 0)
        {
            runs.Add(SpeedRun.Hold(path.PieceAt(stopM), stopM, holdS));
        }

        runs.AddRange(after);
        return runs;
    }

    // The speed that covers ground for the least energy beyond what a hover would take in the same time.
    private double MixSpeedMps(PathPiece piece)
    {
        var hoverW = path.Model.PowerW(default);
        return Enumerable.Range(1, MixSamples)
            .Select(sample => piece.CruiseMps * sample / MixSamples)
            .MinBy(speedMps => (path.Model.PowerW(piece.Arc.Direction * speedMps) - hoverW) / speedMps);
    }
}
