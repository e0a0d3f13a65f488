// The least energy of a flight along the route if speed could change at once, in the mission's wind. Acceleration, turns and
// terrain only add to it.
//
// Give a second a price, in watts. On each stretch, one time is then the cheapest, and it grows with the price from top
// speed through cruise (at a price of 0) to a hover. A stretch that takes longer than at cruise costs, on top of cruise,
// the integral over all positive prices of how much longer it takes than that price's time; likewise one that is hurried,
// over the negative prices. At each price, every flight must add at least the waits that the uploads need, and save at
// least the time by which it would be late. Integrating those two gives the Lagrangian dual. It is the optimum itself
// unless nodes compute, and a lower bound always. Each step of the integral uses the mean times over its prices, which by
// Jensen's inequality errs low, and is halved while its ends disagree with it. O(prices · (n log n + route points)).

using Fleet.Planning.Corridor.Speed;

namespace Fleet.Planning.Corridor;

/// <summary>A lower bound on the energy of every flight that keeps to the route and serves a problem's windows.</summary>
internal sealed class InstantSpeedBound
{
    // For each sign of the price.
    private const int FirstSteps = 16;
    private const int MaxHalvings = 14;

    // A step is halved if the trapezoid over its ends differs from it by this share of the energy.
    private const double MaxErrorShare = 5e-6;

    // The lack of time at one price is that of a step this short, as a share of the typical power.
    private const double PointStepShare = 1e-6;

    // Taking this share off covers rounding, and what the sampling of speeds leaves.
    private const double SafetyShare = 1e-6;

    private readonly PricedRoute _route;
    private readonly Waiting _waiting;
    private readonly double _startS;
    private readonly CancellationToken _cancellation;

    // For each window, the indices of the bounds at which it starts and ends.
    private readonly int[] _starts;
    private readonly int[] _ends;

    private InstantSpeedBound(SpeedProblem problem, double[] boundsM, PricedRoute route, CancellationToken cancellation)
    {
        _route = route;
        _waiting = new Waiting(problem);
        _startS = problem.From.TimeS;
        _cancellation = cancellation;
        _starts = Array.ConvertAll(problem.Windows, window => Array.BinarySearch(boundsM, window.StartM));
        _ends = Array.ConvertAll(problem.Windows, window => Array.BinarySearch(boundsM, window.EndM));
    }

    /// <summary>Returns the bound, or null if the wind is too strong for some part of the route.</summary>
    /// <param name="problem">Where altitude is planned, give each node's widest range. Climbs then count as free.</param>
    public static double? EnergyJ(SpeedProblem problem, CancellationToken cancellation)
    {
        var boundsM = problem.BoundsM();
        if (PricedRoute.Of(problem.Mission, boundsM, cancellation) is not { } route)
        {
            return null;
        }

        var bound = new InstantSpeedBound(problem, boundsM, route, cancellation);
        var cruiseJ = route.CostsJ(priceW: 0)[^1];
        var slowingJ = bound.IntegrateJ(route.MaxPriceW, MaxErrorShare * cruiseJ);
        var hurryingJ = bound.IntegrateJ(route.MinPriceW, MaxErrorShare * cruiseJ);
        return (cruiseJ + slowingJ + hurryingJ) * (1 - SafetyShare);
    }

    // Integrates from a price of 0. The steps are even up to about the typical power, and grow in proportion beyond it.
    private double IntegrateJ(double lastPriceW, double maxErrorJ)
    {
        if (lastPriceW == 0)
        {
            return 0;
        }

        var sign = Math.Sign(lastPriceW);
        var sumJ = 0.0;
        var from = At(priceW: 0, sign);

        // The lack of time only shrinks as the price moves away from 0.
        for (var step = 1; step <= FirstSteps && from.LackS > 0; step++)
        {
            var to = At(_route.TypicalW * Math.Sinh(Math.Asinh(lastPriceW / _route.TypicalW) * step / FirstSteps), sign);
            sumJ += StepJ(from, to, maxErrorJ, MaxHalvings);
            from = to;
        }

        return sumJ;
    }

    private double StepJ(Price from, Price to, double maxErrorJ, int halvingsLeft)
    {
        var stepW = to.PriceW - from.PriceW;
        var stepJ = Math.Abs(stepW) * LackS(from.CostsJ, to.CostsJ, stepW);
        var trapezoidJ = Math.Abs(stepW) * (from.LackS + to.LackS) / 2;
        if (halvingsLeft == 0 || Math.Abs(trapezoidJ - stepJ) <= maxErrorJ)
        {
            return stepJ;
        }

        var middle = At(from.PriceW + (stepW / 2), Math.Sign(stepW));
        return StepJ(from, middle, maxErrorJ, halvingsLeft - 1) + StepJ(middle, to, maxErrorJ, halvingsLeft - 1);
    }

    private Price At(double priceW, int sign)
    {
        var costsJ = _route.CostsJ(priceW);
        var stepW = sign * PointStepShare * _route.TypicalW;
        return new Price(priceW, costsJ, LackS(costsJ, _route.CostsJ(priceW + stepW), stepW));
    }

    // The waits that the mean times over a rising step need, or the lateness of those over a falling step.
    private double LackS(double[] fromCostsJ, double[] toCostsJ, double stepW)
    {
        _cancellation.ThrowIfCancellationRequested();
        _waiting.Fly(window => MeanTimeS(_starts[window]), window => MeanTimeS(_ends[window]));
        return stepW > 0 ? _waiting.TotalS : _waiting.LatenessS;

        // A cost falls with the price at the rate of the time taken.
        double MeanTimeS(int bound) => _startS + ((fromCostsJ[bound] - toCostsJ[bound]) / stepW);
    }

    /// <summary>A price of time, with <see cref="PricedRoute.CostsJ"/> and the lack of time at that price.</summary>
    private sealed record Price(double PriceW, double[] CostsJ, double LackS);
}
