// Times for events that minimise a sum of convex costs of the lags between them, each lag within its limits. This is the
// primal-dual predictor-corrector method of Mehrotra 1992. It starts outside the feasible set, because tight deadlines
// leave that set no inside. Every Newton step solves one Laplacian system, and a few dozen steps suffice at any size.

using Fleet.Planning.Flight;

namespace Fleet.Planning.Corridor.Deadlines;

/// <summary>Finds the cheapest times for a set of events. An instance solves once.</summary>
internal sealed class InteriorPoint
{
    private const int MaxCorrectorSteps = 60;
    private const int MaxSteps = 1000;

    // A step goes at most this share of the way to the nearest limit.
    private const double BoundaryShare = 0.995;
    private const double RelativeError = 1e-11;
    private const double MaxResidualS = 1e-11;
    private const double MinDampedStep = 1e-6;

    // Curvature is measured over this share of a duration.
    private const double NudgeShare = 1e-6;

    private readonly LagVariables[] _lags;
    private readonly Airframe _airframe;
    private readonly Laplacian _laplacian;
    private readonly double[] _timesS;
    private readonly double[] _movesS;
    private readonly int _limitCount;
    private readonly double _typicalJ;

    /// <param name="typicalS">The order of size of a lag, which sets the starting point.</param>
    public InteriorPoint(int eventCount, List<PricedLag> lags, Airframe airframe, double typicalS)
    {
        _airframe = airframe;
        _timesS = new double[eventCount];
        _movesS = new double[eventCount];
        _laplacian = new Laplacian(eventCount, lags.ConvertAll(priced => (priced.Lag.From, priced.Lag.To)));
        _typicalJ = typicalS * airframe.PowerW(airframe.CruiseSpeedMps);
        _lags = [.. lags.Select(priced => new LagVariables(priced, typicalS, _typicalJ))];
        _limitCount = _lags.Length + _lags.Count(lag => lag.HasUpperLimit);
    }

    /// <summary>Returns the time of each event, counted from event 0.</summary>
    /// <exception cref="InvalidOperationException">The method did not converge.</exception>
    public double[] Solve(CancellationToken cancellation)
    {
        var toleranceJ = RelativeError * _typicalJ;
        var minTargetJ = toleranceJ / 10;
        var targetJ = 0.0;
        for (var step = 0; step < MaxSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var gapJ = MeanDualityGapJ(0);
            var isFeasible = ClearResidualsIfSmall();
            Linearise();
            FindDirection(targetJ, isCorrector: false);
            if (isFeasible && gapJ < toleranceJ && GainJ() < 10 * toleranceJ * _limitCount)
            {
                return _timesS;
            }

            if (step < MaxCorrectorSteps)
            {
                // Mehrotra's rule: the more of the gap that the predictor would close, the lower the corrector aims.
                var remainingShare = MeanDualityGapJ(Math.Min(1, LongestStep())) / gapJ;
                var correctorTargetJ = gapJ * remainingShare * remainingShare * remainingShare;
                FindDirection(Math.Max(correctorTargetJ, minTargetJ), isCorrector: true);
            }
            else if (step == MaxCorrectorSteps)
            {
                // The corrector can cycle. Plain Newton steps to one target, lowered only once it is near, are slower but sure.
                targetJ = Math.Max(Math.Max(gapJ, GainJ() / _limitCount), minTargetJ);
                FindDirection(targetJ, isCorrector: false);
            }
            else if (GainJ() < targetJ * _limitCount)
            {
                targetJ = Math.Max(targetJ / 5, minTargetJ);
                FindDirection(targetJ, isCorrector: false);
            }

            var stepLength = Math.Min(1, BoundaryShare * LongestStep());
            Move(Damp(stepLength));
        }

        throw new InvalidOperationException($"The deadline solver did not converge in {MaxSteps} steps.");
    }

    // Forgiving the last of the residuals gives even tight deadlines an inside, where slacks stay above rounding.
    private bool ClearResidualsIfSmall()
    {
        if (!Array.TrueForAll(_lags, lag => Math.Abs(lag.ResidualS) < MaxResidualS))
        {
            return false;
        }

        foreach (ref var lag in _lags.AsSpan())
        {
            lag.ResidualS = 0;
        }

        return true;
    }

    // Returns what one more second costs when the lag lasts this much longer than its lower limit.
    private double PriceW(in LagVariables lag, double lowerSlackS)
    {
        if (lag.LengthM == 0)
        {
            return lag.PriceW;
        }

        var speedMps = Math.Min(lag.LengthM / (lag.MinS + lowerSlackS), _airframe.MaxSpeedMps * (1 - 1e-14));
        return AnyDeadlines.TimePriceW(_airframe, speedMps);
    }

    // Updates each lag's derivatives at the current point, and factors the Newton system.
    private void Linearise()
    {
        _laplacian.Clear();
        for (var index = 0; index < _lags.Length; index++)
        {
            ref var lag = ref _lags[index];
            if (lag.LengthM > 0)
            {
                // At the edge of a flat part of the envelope, only the curved side tells how far a step can go.
                var nudgeS = NudgeShare * (lag.MinS + lag.LowerSlackS);
                lag.PriceW = PriceW(lag, lag.LowerSlackS);
                var fasterW = PriceW(lag, lag.LowerSlackS - nudgeS);
                var slowerW = PriceW(lag, lag.LowerSlackS + nudgeS);
                lag.Curvature = Math.Max(0, Math.Max(slowerW - lag.PriceW, lag.PriceW - fasterW) / nudgeS);
            }

            lag.Stiffness = lag.Curvature + (lag.LowerDualW / lag.LowerSlackS) + (lag.UpperDualW / lag.UpperSlackS);
            _laplacian.Add(index, lag.Stiffness);
        }

        _laplacian.Factor();
    }

    // Finds the Newton direction toward the point where each limit's slack times its dual price is the target. A corrector
    // also cancels the second-order error of the direction found before it.
    private void FindDirection(double targetJ, bool isCorrector)
    {
        Array.Clear(_movesS);
        foreach (ref var lag in _lags.AsSpan())
        {
            var lowerErrorJ = isCorrector ? lag.MoveS * lag.LowerMoveW : 0;
            var upperErrorJ = isCorrector ? lag.MoveS * lag.UpperMoveW : 0;
            lag.LowerTargetW = (targetJ - lowerErrorJ) / lag.LowerSlackS;
            lag.UpperTargetW = (targetJ + upperErrorJ) / lag.UpperSlackS;
            var pullW = lag.PriceW - lag.LowerTargetW + lag.UpperTargetW + (lag.Stiffness * lag.ResidualS);
            _movesS[lag.From] += pullW;
            _movesS[lag.To] -= pullW;
        }

        _laplacian.Solve(_movesS);
        foreach (ref var lag in _lags.AsSpan())
        {
            lag.MoveS = _movesS[lag.To] - _movesS[lag.From] + lag.ResidualS;
            lag.LowerMoveW = lag.LowerTargetW - (lag.LowerDualW * (1 + (lag.MoveS / lag.LowerSlackS)));
            lag.UpperMoveW = lag.UpperTargetW - (lag.UpperDualW * (1 - (lag.MoveS / lag.UpperSlackS)));
        }
    }

    // Returns the step at which the first slack or dual price reaches zero.
    private double LongestStep()
    {
        var maxRate = 0.0;
        foreach (ref var lag in _lags.AsSpan())
        {
            var lowerRate = double.MaxNative(-lag.MoveS / lag.LowerSlackS, -lag.LowerMoveW / lag.LowerDualW);
            maxRate = double.MaxNative(maxRate, lowerRate);
            if (lag.HasUpperLimit)
            {
                var upperRate = double.MaxNative(lag.MoveS / lag.UpperSlackS, -lag.UpperMoveW / lag.UpperDualW);
                maxRate = double.MaxNative(maxRate, upperRate);
            }
        }

        return 1 / maxRate;
    }

    // Returns the mean over the limits of slack times dual price, as it would be after a step.
    private double MeanDualityGapJ(double step)
    {
        var sumJ = 0.0;
        foreach (ref var lag in _lags.AsSpan())
        {
            sumJ += (lag.LowerSlackS + (step * lag.MoveS)) * (lag.LowerDualW + (step * lag.LowerMoveW));
            if (lag.HasUpperLimit)
            {
                sumJ += (lag.UpperSlackS - (step * lag.MoveS)) * (lag.UpperDualW + (step * lag.UpperMoveW));
            }
        }

        return sumJ / _limitCount;
    }

    // Returns about twice what the quadratic model gains along the direction.
    private double GainJ() => _lags.Sum(lag => lag.Stiffness * lag.MoveS * lag.MoveS);

    // Shortens a step along which the costs curve much more than the model says, as they do on leaving a flat part.
    private double Damp(double step)
    {
        var gainJ = GainJ();
        while (step > MinDampedStep && ModelErrorJ(step) > (0.5 * step * gainJ) + (RelativeError * _typicalJ))
        {
            step /= 2;
        }

        return step;
    }

    // Returns by how much the slope of the cost along the direction exceeds the quadratic model's after a step.
    private double ModelErrorJ(double step) => _lags.Sum(lag =>
    {
        var priceAfterW = PriceW(lag, lag.LowerSlackS + (step * lag.MoveS));
        var errorW = priceAfterW - lag.PriceW - (step * lag.MoveS * lag.Curvature);
        return errorW * lag.MoveS;
    });

    private void Move(double step)
    {
        for (var index = 0; index < _timesS.Length; index++)
        {
            _timesS[index] += step * _movesS[index];
        }

        foreach (ref var lag in _lags.AsSpan())
        {
            lag.LowerSlackS += step * lag.MoveS;
            lag.UpperSlackS -= step * lag.MoveS;
            lag.LowerDualW += step * lag.LowerMoveW;
            lag.UpperDualW += step * lag.UpperMoveW;
            lag.ResidualS *= 1 - step;
        }
    }
}
