// Problem: fly a part of a path as fast as a cap on speed allows, within the acceleration of each piece.
// Idea: the square of the speed changes by at most 2·a·s over a distance s. A forward and a backward pass give the highest
//       speed at each end of a piece. Speeds that are forced on the UAV at either end give a lowest one, which wins.
// Cost: linear in the pieces.
namespace Fleet.Planning.Flight.Paths;

/// <summary>A part of a path, and the speeds at its ends.</summary>
/// <param name="EntryMps">The speed that the UAV has at the start. It brakes from there if that is over the cap.</param>
/// <param name="ExitMps">The most that it may have at the end.</param>
internal readonly record struct Passage(double FromM, double ToM, double EntryMps, double ExitMps)
{
    /// <summary>Whether the UAV speeds up to <see cref="ExitMps"/> at the end, even above the cap. It must be able to.</summary>
    public bool ReachesExit { get; init; }
}

/// <summary>The fastest flight through a passage under a cap on speed.</summary>
internal static class SpeedProfile
{
    // A run that is shorter than this is rounding.
    private const double SliverM = 1e-7;

    /// <summary>The cap that flies each piece on the least energy.</summary>
    public static Func<PathPiece, double> Cruise { get; } = piece => piece.CruiseMps;

    /// <param name="capMps">The speed wanted on a piece. The piece's own limits override it.</param>
    /// <returns>The runs in order. One that is capped at a speed of 0 takes infinitely long.</returns>
    public static List<SpeedRun> Fly(FlyablePath path, Passage passage, Func<PathPiece, double> capMps)
    {
        var pieces = path.Between(passage.FromM, passage.ToM);
        var runs = new List<SpeedRun>(pieces.Length + 2);
        var speedsMps = HighestSpeedsMps(pieces, passage, capMps);
        RaiseToForcedSpeeds(pieces, passage, speedsMps);
        for (var index = 0; index < pieces.Length; index++)
        {
            var piece = pieces[index];
            var fromM = Math.Max(piece.FromM, passage.FromM);
            var toM = Math.Min(piece.ToM, passage.ToM);
            AddRuns(runs, piece, new Passage(fromM, toM, speedsMps[index], speedsMps[index + 1]), Allowed(piece, capMps));
        }

        return runs;
    }

    /// <summary>
    /// The highest speed at the start of a passage from which the UAV can keep to the cap and to the exit speed.
    /// </summary>
    public static double MaxEntryMps(
        FlyablePath path, double fromM, double toM, double exitMps, Func<PathPiece, double> capMps) =>
        HighestSpeedsMps(path.Between(fromM, toM), new Passage(fromM, toM, double.PositiveInfinity, exitMps), capMps)[0];

    /// <summary>Where a UAV that brakes at once comes to rest. Beyond the path's end if it cannot stop on it.</summary>
    public static double StopM(FlyablePath path, double fromM, double speedMps)
    {
        var squared = speedMps * speedMps;
        foreach (var piece in path.Between(fromM, path.LengthM))
        {
            var startM = Math.Max(fromM, piece.FromM);
            var stopM = startM + (squared / (2 * piece.AccelerationMps2));
            if (stopM <= piece.ToM + SliverM)
            {
                return Math.Min(stopM, piece.ToM);
            }

            squared -= 2 * piece.AccelerationMps2 * (piece.ToM - startM);
        }

        return squared > 0 ? double.PositiveInfinity : fromM;
    }

    public static double DurationS(List<SpeedRun> runs)
    {
        var durationS = 0.0;
        foreach (var run in runs)
        {
            durationS += run.DurationS;
        }

        return durationS;
    }

    private static double Allowed(PathPiece piece, Func<PathPiece, double> capMps) =>
        Math.Clamp(capMps(piece), piece.MinMps, piece.MaxMps);

    // How much the square of the speed can change on the part of a piece that is in the passage.
    private static double SquaredChange(PathPiece piece, Passage passage) =>
        2 * piece.AccelerationMps2 * (Math.Min(piece.ToM, passage.ToM) - Math.Max(piece.FromM, passage.FromM));

    // One speed for the start of each piece, and one for the end of the last.
    private static double[] HighestSpeedsMps(ReadOnlySpan<PathPiece> pieces, Passage passage, Func<PathPiece, double> capMps)
    {
        var speedsMps = new double[pieces.Length + 1];
        speedsMps[0] = passage.EntryMps;
        for (var index = 0; index < pieces.Length; index++)
        {
            var piece = pieces[index];
            var allowedMps = Allowed(piece, capMps);
            var mustStop = piece.StartsAtCorner && piece.FromM >= passage.FromM;
            var startMps = mustStop ? 0 : Math.Min(speedsMps[index], allowedMps);
            speedsMps[index] = startMps;
            speedsMps[index + 1] = Math.Min(allowedMps, Math.Sqrt((startMps * startMps) + SquaredChange(piece, passage)));
        }

        speedsMps[^1] = Math.Min(speedsMps[^1], passage.ExitMps);
        for (var index = pieces.Length - 1; index >= 0; index--)
        {
            var endMps = speedsMps[index + 1];
            speedsMps[index] = Math.Min(speedsMps[index], Math.Sqrt((endMps * endMps) + SquaredChange(pieces[index], passage)));
        }

        return speedsMps;
    }

    private static void RaiseToForcedSpeeds(ReadOnlySpan<PathPiece> pieces, Passage passage, double[] speedsMps)
    {
        speedsMps[0] = passage.EntryMps;
        var squared = passage.EntryMps * passage.EntryMps;
        for (var index = 0; index < pieces.Length && squared > 0; index++)
        {
            squared -= SquaredChange(pieces[index], passage);
            speedsMps[index + 1] = Math.Max(speedsMps[index + 1], Root(squared));
        }

        if (!passage.ReachesExit)
        {
            return;
        }

        squared = passage.ExitMps * passage.ExitMps;
        for (var index = pieces.Length; index > 0 && squared > 0; index--)
        {
            speedsMps[index] = Math.Max(speedsMps[index], Root(squared));
            squared -= SquaredChange(pieces[index - 1], passage);
        }
    }

    // What is left of a square after braking to exactly 0 is rounding, and its root would be a speed of some size.
    private static double Root(double squared) => squared > 1e-9 ? Math.Sqrt(squared) : 0;

    // On one piece the UAV changes to a level speed, keeps it, and changes to its exit speed.
    private static void AddRuns(List<SpeedRun> runs, PathPiece piece, Passage passage, double capMps)
    {
        var (fromM, toM, entryMps, exitMps) = passage;
        if (double.IsInfinity(piece.AccelerationMps2))
        {
            runs.Add(SpeedRun.Moving(piece, fromM, toM, capMps, capMps));
            return;
        }

        var squaredPerM = 2 * piece.AccelerationMps2;
        var endsSquared = (entryMps * entryMps) + (exitMps * exitMps);
        var changeSquared = squaredPerM * (toM - fromM);
        var levelSquared = Math.Clamp(capMps * capMps, (endsSquared - changeSquared) / 2, (endsSquared + changeSquared) / 2);
        var levelMps = Math.Sqrt(levelSquared);
        var levelFromM = Math.Min(toM, fromM + (Math.Abs(levelSquared - (entryMps * entryMps)) / squaredPerM));
        var levelToM = Math.Max(levelFromM, toM - (Math.Abs(levelSquared - (exitMps * exitMps)) / squaredPerM));

        var atM = fromM;
        var speedMps = entryMps;
        if (levelFromM > atM + SliverM && levelFromM < toM - SliverM)
        {
            runs.Add(SpeedRun.Moving(piece, atM, levelFromM, speedMps, levelMps));
            atM = levelFromM;
            speedMps = levelMps;
        }

        if (levelToM > atM + SliverM && levelToM < toM - SliverM)
        {
            runs.Add(SpeedRun.Moving(piece, atM, levelToM, levelMps, levelMps));
            atM = levelToM;
            speedMps = levelMps;
        }

        // A crawl so slow that its ramps are slivers is flown at its level speed throughout.
        var isLevel = levelFromM <= atM + SliverM && levelToM >= toM - SliverM;
        runs.Add(SpeedRun.Moving(piece, atM, toM, isLevel ? levelMps : speedMps, isLevel ? levelMps : exitMps));
    }
}
