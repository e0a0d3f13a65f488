// Problem: a plan with instant changes of speed says how long to spend on each stretch of a path. Fly that with limited
//          acceleration, on the least energy.
// Idea: a ramp that straddles the edge of a slow stretch is cheaper than one wholly outside or inside it, so each slow stretch
//       first chooses the speeds at its edges. A backward pass lowers them to what can be braked from. The stretches are then
//       flown in order, each from the speed that the last one really left.
// Cost: linear in the stretches and the pieces.
namespace Fleet.Planning.Flight.Paths;

/// <summary>A part of a path, and what a plan wants of the UAV there. One with equal ends is a stop.</summary>
/// <param name="DurationS">The least time that the plan expects to spend on it, or 0.</param>
/// <param name="CapMps">The speed to fly on a piece when there is no time to spend.</param>
internal readonly record struct PlannedStretch(double FromM, double ToM, double DurationS, Func<PathPiece, double> CapMps);

/// <summary>Flies the stretches of a path one after another. Each starts where the last ends.</summary>
internal sealed class StretchFlight
{
    private const int RoughBisections = 12;
    private const int ExactBisections = 40;

    // The edge speeds that a slow stretch tries, as shares of the way from its own mean speed to its neighbour's.
    private static readonly double[] EdgeShares = [0.25, 0.45, 0.6, 0.75, 0.9, 1];

    private readonly FlyablePath _path;
    private readonly PlannedStretch[] _stretches;
    private readonly bool _mayMix;

    // The most speed at the start of each stretch, and then at the end of the last.
    private readonly double[] _edgesMps;

    private int _next;

    /// <param name="startMps">Null for a fixed wing at the start of its work, which has whatever speed suits it.</param>
    /// <param name="mayMix">Whether a slow stretch may be flown as a stop and a hold where that is cheaper.</param>
    /// <param name="hurries">Whether to save time at the edges of slow stretches, and not energy.</param>
    public StretchFlight(FlyablePath path, PlannedStretch[] stretches, double? startMps, bool mayMix, bool hurries)
    {
        _path = path;
        _stretches = stretches;
        _mayMix = mayMix;
        _edgesMps = new double[stretches.Length + 1];
        Array.Fill(_edgesMps, double.PositiveInfinity);
        if (path.Model.Airframe.CanHover)
        {
            _edgesMps[^1] = 0;
        }

        if (double.IsFinite(path.Model.AccelerationMps2))
        {
            if (!hurries)
            {
                ChooseEdges();
            }

            LowerEdgesForBraking();
        }

        SpeedMps = startMps ?? (double.IsFinite(_edgesMps[0]) ? _edgesMps[0] : 0);
    }

    /// <summary>The ground speed at the end of what has been flown.</summary>
    public double SpeedMps { get; private set; }

    /// <summary>Flies the next stretch in at least a time if the UAV can, and otherwise as slowly as it can.</summary>
    public List<SpeedRun> FlyNext(double durationS)
    {
        var stretch = _stretches[_next];
        _next++;
        var slowDown = new SlowDown(_path, stretch.CapMps, ExactBisections) { MayMix = _mayMix };
        var runs = slowDown.Fly(new Passage(stretch.FromM, stretch.ToM, SpeedMps, _edgesMps[_next]), durationS);
        if (runs.Count > 0 && double.IsFinite(_path.Model.AccelerationMps2))
        {
            SpeedMps = runs[^1].EndMps;
        }

        return runs;
    }

    /// <summary>The least time that the stretch after the next can take, if the UAV starts it from rest.</summary>
    public double FollowingDurationFromRestS()
    {
        var stretch = _stretches[_next + 1];
        var passage = new Passage(stretch.FromM, stretch.ToM, EntryMps: 0, _edgesMps[_next + 2]);
        return SpeedProfile.DurationS(SpeedProfile.Fly(_path, passage, stretch.CapMps));
    }

    // The speed that a stretch would have at a place in it, if speed could change at once.
    private double NominalMps(PlannedStretch stretch, double atM)
    {
        var piece = _path.PieceAt(atM);
        var freeMps = Math.Clamp(stretch.CapMps(piece), piece.MinMps, piece.MaxMps);
        return stretch.DurationS > 0 ? Math.Min(freeMps, (stretch.ToM - stretch.FromM) / stretch.DurationS) : freeMps;
    }

    private void ChooseEdges()
    {
        for (var index = 0; index < _stretches.Length; index++)
        {
            var stretch = _stretches[index];
            var unhurried = new Passage(stretch.FromM, stretch.ToM, EntryMps: 0, ExitMps: double.PositiveInfinity);
            var isSlow = stretch.ToM > stretch.FromM && stretch.DurationS > 0
                && SpeedProfile.Fly(_path, unhurried, stretch.CapMps)
                    .Sum(run => (run.ToM - run.FromM) / stretch.CapMps(run.Piece)) < stretch.DurationS;
            if (isSlow)
            {
                ChooseEdgesOf(index);
            }
        }
    }

    private void ChooseEdgesOf(int index)
    {
        var stretch = _stretches[index];
        var (fromM, toM, durationS, capMps) = stretch;
        var first = _path.PieceAt(fromM);
        var meanMps = (toM - fromM) / durationS;
        var beforeMps = index > 0 ? NominalMps(_stretches[index - 1], Math.BitDecrement(fromM)) : meanMps;
        var afterMps = index + 1 < _stretches.Length ? NominalMps(_stretches[index + 1], toM) : meanMps;

        // Half of the room for braking is left for speeding up again.
        var slowDown = new SlowDown(_path, capMps, RoughBisections) { MayMix = _mayMix };
        var maxEntryMps = Math.Min(
            SlowDown.MaxEntryMps(_path, fromM, (fromM + toM) / 2, durationS / 2),
            SpeedProfile.MaxEntryMps(_path, fromM, toM, double.PositiveInfinity, capMps));

        var best = (CostJ: double.PositiveInfinity, EntryMps: meanMps, ExitMps: meanMps);
        foreach (var share in EdgeShares)
        {
            var entryMps = Math.Min(maxEntryMps, Math.Max(meanMps, double.Lerp(meanMps, beforeMps, share)));
            var exitMps = Math.Max(meanMps, double.Lerp(meanMps, afterMps, share));
            var runs = slowDown.Fly(new Passage(fromM, toM, entryMps, exitMps), durationS);
            var costJ = slowDown.RampLossJ(first, entryMps, beforeMps) + slowDown.CostJ(runs, afterMps);
            if (costJ < best.CostJ)
            {
                best = (costJ, entryMps, exitMps);
            }
        }

        // Of two slow stretches that meet, the slower chooses the speed between them.
        if (beforeMps >= meanMps)
        {
            _edgesMps[index] = Math.Min(_edgesMps[index], Math.Max(best.EntryMps, _path.MinMpsAt(fromM)));
        }

        if (afterMps >= meanMps)
        {
            _edgesMps[index + 1] = Math.Min(_edgesMps[index + 1], Math.Max(best.ExitMps, _path.MinMpsAt(toM)));
        }
    }

    private void LowerEdgesForBraking()
    {
        for (var index = _stretches.Length - 1; index >= 0; index--)
        {
            var (fromM, toM, durationS, capMps) = _stretches[index];
            var maxMps = SpeedProfile.MaxEntryMps(_path, fromM, toM, _edgesMps[index + 1], capMps);
            if (durationS > 0)
            {
                maxMps = Math.Min(maxMps, Math.Max(SlowDown.MaxEntryMps(_path, fromM, toM, durationS), _path.MinMpsAt(fromM)));
            }

            _edgesMps[index] = Math.Min(_edgesMps[index], maxMps);
        }
    }
}
