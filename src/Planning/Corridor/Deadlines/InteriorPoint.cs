// Times for events that minimise a sum of convex costs of the gaps between them, each gap within its limits. This is the
// primal-dual predictor-corrector method of Mehrotra 1992. It starts outside the feasible set, because tight deadlines
// leave that set no inside. Every Newton step solves one Laplacian system, and a few dozen steps suffice at any size.

using Fleet.Planning.Flight;

namespace Fleet.Planning.Corridor.Deadlines;

/// <summary>A gap that costs the energy of flying a length in it, if that is given, or else a price for each second.</summary>
internal readonly record struct PricedGap(Gap Gap, double PriceW = 0, double LengthM = 0);

internal sealed class InteriorPoint
{
    private const int BoldSteps = 60;
    private const int MaxSteps = 1000;
    private const double BoundaryShare = 0.995;
    private const double RelativeError = 1e-11;
    private const double BrokenByS = 1e-11;

    private readonly Arc[] _arcs;
    private readonly Airframe _airframe;
    private readonly Laplacian _laplacian;
    private readonly double[] _timesS;
    private readonly double[] _movesS;
    private readonly int _limitCount;
    private readonly double _typicalJ;

    /// <param name="typicalS">The order of size of a gap, which sets the starting point.</param>
    public InteriorPoint(int eventCount, List<PricedGap> gaps, Airframe airframe, double typicalS)
    {
        (_airframe, _timesS, _movesS) = (airframe, new double[eventCount], new double[eventCount]);
        _laplacian = new Laplacian(eventCount, gaps.ConvertAll(gap => (gap.Gap.From, gap.Gap.To)));
        _typicalJ = typicalS * airframe.PowerW(airframe.CruiseSpeedMps);
        _arcs = [.. gaps.Select(gap => new Arc(gap, typicalS, _typicalJ))];
        _limitCount = _arcs.Length + _arcs.Count(arc => arc.IsCapped);
    }

    public double[] Solve(CancellationToken cancellation)
    {
        var (enoughJ, targetJ) = (RelativeError * _typicalJ, 0.0);
        for (var step = 0; step < MaxSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (slackJ, isFeasible) = (MeanSlackJ(0), SettleIfFeasible());
            Linearise();
            Aim(step > BoldSteps ? targetJ : 0, isCorrector: false);
            if (isFeasible && slackJ < enoughJ && GainJ() < 10 * enoughJ * _limitCount)
            {
                return _timesS;
            }

            if (step < BoldSteps)
            {
                var progress = MeanSlackJ(Math.Min(1, LongestStep())) / slackJ;
                Aim(Math.Max(slackJ * progress * progress * progress, enoughJ / 10), isCorrector: true);
            }
            else if (step == BoldSteps || GainJ() < targetJ * _limitCount)
            {
                // The corrector can cycle. Plain Newton steps to one target, lowered only once it is near, are slower but sure.
                targetJ = Math.Max(step == BoldSteps ? Math.Max(slackJ, GainJ() / _limitCount) : targetJ / 5, enoughJ / 10);
                Aim(targetJ, isCorrector: false);
            }

            Move(Damp(Math.Min(1, BoundaryShare * LongestStep())));
        }

        throw new InvalidOperationException($"The deadline solver did not converge in {MaxSteps} steps.");
    }

    // Forgiving the last of the mismatch gives even tight deadlines an inside, where slacks stay above rounding.
    private bool SettleIfFeasible()
    {
        if (!Array.TrueForAll(_arcs, arc => Math.Abs(arc.BrokenS) < BrokenByS))
        {
            return false;
        }

        foreach (ref var arc in _arcs.AsSpan())
        {
            arc.BrokenS = 0;
        }

        return true;
    }

    private double PriceW(in Arc arc, double overS) => arc.LengthM == 0
        ? arc.PriceW
        : AnyDeadlines.TimePriceW(_airframe, Math.Min(arc.LengthM / (arc.MinS + overS), _airframe.MaxSpeedMps * (1 - 1e-14)));

    private void Linearise()
    {
        _laplacian.Clear();
        for (var index = 0; index < _arcs.Length; index++)
        {
            ref var arc = ref _arcs[index];
            if (arc.LengthM > 0)
            {
                // At the edge of a flat part of the envelope, only the curved side tells how far a step can go.
                var nudgeS = 1e-6 * (arc.MinS + arc.OverS);
                arc.PriceW = PriceW(arc, arc.OverS);
                var (fasterW, slowerW) = (PriceW(arc, arc.OverS - nudgeS), PriceW(arc, arc.OverS + nudgeS));
                arc.Curvature = Math.Max(0, Math.Max(slowerW - arc.PriceW, arc.PriceW - fasterW) / nudgeS);
            }

            arc.Stiffness = arc.Curvature + (arc.FloorW / arc.OverS) + (arc.CapW / arc.UnderS);
            _laplacian.Add(index, arc.Stiffness);
        }

        _laplacian.Factor();
    }

    // The Newton direction toward the point where each limit's slack times its price is the target.
    private void Aim(double targetJ, bool isCorrector)
    {
        Array.Clear(_movesS);
        foreach (ref var arc in _arcs.AsSpan())
        {
            arc.FloorAimW = (targetJ - (isCorrector ? arc.MoveS * arc.FloorMoveW : 0)) / arc.OverS;
            arc.CapAimW = (targetJ + (isCorrector ? arc.MoveS * arc.CapMoveW : 0)) / arc.UnderS;
            var pullW = arc.PriceW - arc.FloorAimW + arc.CapAimW + (arc.Stiffness * arc.BrokenS);
            _movesS[arc.From] += pullW;
            _movesS[arc.To] -= pullW;
        }

        _laplacian.Solve(_movesS);
        foreach (ref var arc in _arcs.AsSpan())
        {
            arc.MoveS = _movesS[arc.To] - _movesS[arc.From] + arc.BrokenS;
            arc.FloorMoveW = arc.FloorAimW - (arc.FloorW * (1 + (arc.MoveS / arc.OverS)));
            arc.CapMoveW = arc.CapAimW - (arc.CapW * (1 - (arc.MoveS / arc.UnderS)));
        }
    }

    // The step at which the first slack or price reaches zero.
    private double LongestStep()
    {
        var fastest = 0.0;
        foreach (ref var arc in _arcs.AsSpan())
        {
            fastest = double.MaxNative(fastest, double.MaxNative(-arc.MoveS / arc.OverS, -arc.FloorMoveW / arc.FloorW));
            if (arc.IsCapped)
            {
                fastest = double.MaxNative(fastest, double.MaxNative(arc.MoveS / arc.UnderS, -arc.CapMoveW / arc.CapW));
            }
        }

        return 1 / fastest;
    }

    private double MeanSlackJ(double step)
    {
        var sumJ = 0.0;
        foreach (ref var arc in _arcs.AsSpan())
        {
            sumJ += (arc.OverS + (step * arc.MoveS)) * (arc.FloorW + (step * arc.FloorMoveW));
            sumJ += arc.IsCapped ? (arc.UnderS - (step * arc.MoveS)) * (arc.CapW + (step * arc.CapMoveW)) : 0;
        }

        return sumJ / _limitCount;
    }

    // About twice what the quadratic model gains along the direction.
    private double GainJ() => _arcs.Sum(arc => arc.Stiffness * arc.MoveS * arc.MoveS);

    // Shortens a step along which the costs curve much more than the model says, as they do on leaving a flat part.
    private double Damp(double step)
    {
        var gainJ = GainJ();
        while (step > 1e-6 && SurpriseJ(step) > (0.5 * step * gainJ) + (RelativeError * _typicalJ))
        {
            step /= 2;
        }

        return step;
    }

    private double SurpriseJ(double step) => _arcs.Sum(arc =>
        (PriceW(arc, arc.OverS + (step * arc.MoveS)) - arc.PriceW - (step * arc.MoveS * arc.Curvature)) * arc.MoveS);

    private void Move(double step)
    {
        for (var index = 0; index < _timesS.Length; index++)
        {
            _timesS[index] += step * _movesS[index];
        }

        foreach (ref var arc in _arcs.AsSpan())
        {
            arc.OverS += step * arc.MoveS;
            arc.UnderS -= step * arc.MoveS;
            arc.FloorW += step * arc.FloorMoveW;
            arc.CapW += step * arc.CapMoveW;
            arc.BrokenS *= 1 - step;
        }
    }

    /// <summary>A gap's own duration, which stays inside its limits, and the prices of those limits.</summary>
    private struct Arc
    {
        public readonly int From, To;
        public readonly double MinS, LengthM;

        /// <summary>The slack above the floor, and below the cap, which is infinite without one.</summary>
        public double OverS, UnderS;

        /// <summary>By how much the time between the gap's events exceeds its own duration.</summary>
        public double BrokenS;

        public double FloorW, CapW, PriceW, Curvature, Stiffness;
        public double FloorAimW, CapAimW, MoveS, FloorMoveW, CapMoveW;

        public Arc(PricedGap priced, double typicalS, double typicalJ)
        {
            (From, To, MinS, var maxS) = priced.Gap;
            (PriceW, LengthM) = (priced.PriceW, priced.LengthM);
            OverS = Math.Min(Math.Max(typicalS, Math.Abs(MinS)), (maxS - MinS) / 2);
            UnderS = maxS - MinS - OverS;
            BrokenS = -(MinS + OverS);
            (FloorW, CapW) = (typicalJ / OverS, typicalJ / UnderS);
        }

        public readonly bool IsCapped => double.IsFinite(UnderS);
    }
}
