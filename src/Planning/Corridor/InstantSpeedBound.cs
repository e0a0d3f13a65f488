// The least energy of a flight along the route if speed could change at once, in the mission's wind. Acceleration, turns and
// terrain only add to it.
//
// Give a second a price, in watts. On each stretch, one time is then the cheapest, and it grows with the price from top
// speed through cruise (at a price of 0) to a hover. A stretch that takes longer than at cruise costs, on top of cruise,
// the integral over all positive prices of how much longer it takes than that price's time; likewise one that is hurried,
// over the negative prices. At each price, every flight must add at least the waits that the uploads need, and save at
// least the time by which it would be late. Integrating those two gives the Lagrangian dual. It is the optimum itself
// unless nodes compute, and a lower bound always. Each step of the integral uses the mean times over its prices, which by
// Jensen's inequality errs low, and only to second order. O(prices · (n log n + route points)).

using Fleet.Planning.Corridor.Speed;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Corridor;

/// <summary>A lower bound on the energy of every flight that keeps to the route and serves a problem's windows.</summary>
internal static class InstantSpeedBound
{
    // For each sign of the price.
    private const int PriceSteps = 200;

    // The speeds are sampled, so the cheapest is missed by a little. Taking this share off keeps the bound a bound.
    private const double SamplingShare = 1e-5;

    /// <summary>Returns the bound, or null if the wind is too strong for some part of the route.</summary>
    /// <param name="problem">Where altitude is planned, give each node's widest range. Climbs then count as free.</param>
    public static double? EnergyJ(SpeedProblem problem, CancellationToken cancellation)
    {
        var boundsM = problem.BoundsM();
        if (PricedRoute.Of(problem.Mission, boundsM, cancellation) is not { } route)
        {
            return null;
        }

        var waiting = new Waiting(problem);
        var starts = Array.ConvertAll(problem.Windows, window => Array.BinarySearch(boundsM, window.StartM));
        var ends = Array.ConvertAll(problem.Windows, window => Array.BinarySearch(boundsM, window.EndM));
        var cruiseJ = route.CostsJ(priceW: 0)[^1];
        var slowingJ = Integrate(route.MaxPriceW, () => waiting.TotalS);
        var hurryingJ = Integrate(route.MinPriceW, () => waiting.LatenessS);
        return (cruiseJ + slowingJ + hurryingJ) * (1 - SamplingShare);

        // Integrates a lack of time from a price of 0 to the given one. The lack only shrinks on the way.
        double Integrate(double lastPriceW, Func<double> lackS)
        {
            var sumJ = 0.0;
            var priceW = 0.0;
            var costsJ = route.CostsJ(priceW);
            for (var step = 1; step <= PriceSteps && lastPriceW != 0; step++)
            {
                cancellation.ThrowIfCancellationRequested();
                var nextPriceW = PriceW(lastPriceW, step, route.TypicalW);
                var nextCostsJ = route.CostsJ(nextPriceW);
                var stepW = nextPriceW - priceW;

                // A cost falls with the price at the rate of the time taken, so this is the mean time of reaching each bound.
                var timesS = costsJ.Zip(nextCostsJ, (costJ, nextJ) => problem.From.TimeS + ((costJ - nextJ) / stepW)).ToArray();
                waiting.Fly(window => timesS[starts[window]], window => timesS[ends[window]]);
                if (lackS() == 0)
                {
                    break;
                }

                sumJ += lackS() * Math.Abs(stepW);
                priceW = nextPriceW;
                costsJ = nextCostsJ;
            }

            return sumJ;
        }
    }

    // The steps are even up to about the typical power, and grow in proportion beyond it.
    private static double PriceW(double lastPriceW, int step, double typicalW) =>
        step == PriceSteps ? lastPriceW : typicalW * Math.Sinh(Math.Asinh(lastPriceW / typicalW) * step / PriceSteps);
}

/// <summary>A route in straight pieces, with the least of energy less price × time that each can be flown for.</summary>
file sealed class PricedRoute
{
    private readonly List<(HeadingCosts Costs, double LengthM, int Stretch)> _pieces = [];
    private readonly int _boundCount;

    private PricedRoute(int boundCount) => _boundCount = boundCount;

    /// <summary>Above this price nothing changes, or else hovering would pay without limit.</summary>
    public double MaxPriceW { get; private set; }

    /// <summary>Below this price every piece is flown at top speed.</summary>
    public double MinPriceW { get; private set; }

    public double TypicalW { get; private init; }

    /// <summary>Cuts the route at its vertices and at the given bounds. Returns null if some heading cannot be flown.</summary>
    public static PricedRoute? Of(CorridorMission mission, double[] boundsM, CancellationToken cancellation)
    {
        var airframe = mission.Airframe;
        var windMps = mission.Conditions.Wind?.VelocityMps ?? default;
        var points = mission.Map?.Points ?? [default, new Point(mission.LengthM, 0)];
        var alongM = mission.Map?.AlongM ?? [0, mission.LengthM];
        var route = new PricedRoute(boundsM.Length) { TypicalW = airframe.PowerW(airframe.CruiseSpeedMps) };
        var calmCosts = HeadingCosts.Of(airframe, windMps: default, direction: new Point(1, 0));
        var stretch = 0;
        var fromM = boundsM[0];
        for (var segment = 0; segment < points.Length - 1; segment++)
        {
            cancellation.ThrowIfCancellationRequested();
            var isLast = segment == points.Length - 2;
            var endM = isLast ? boundsM[^1] : Math.Min(alongM[segment + 1], boundsM[^1]);
            var step = points[segment + 1] - points[segment];
            var costs = windMps == default ? calmCosts : HeadingCosts.Of(airframe, windMps, step * (1 / step.LengthM));
            while (fromM < endM)
            {
                if (costs is null)
                {
                    return null;
                }

                var toM = Math.Min(endM, boundsM[stretch + 1]);
                route._pieces.Add((costs, toM - fromM, stretch));
                route.MaxPriceW = Math.Max(route.MaxPriceW, costs.MaxPriceW);
                route.MinPriceW = Math.Min(route.MinPriceW, costs.MinPriceW);
                stretch += toM == boundsM[stretch + 1] ? 1 : 0;
                fromM = toM;
            }
        }

        var canStandStill = windMps.LengthM >= airframe.MinSpeedMps && windMps.LengthM <= airframe.MaxSpeedMps;
        if (canStandStill)
        {
            route.MaxPriceW = airframe.PowerW(windMps.LengthM);
        }

        return route;
    }

    /// <summary>Returns, for each bound, the least of energy less price × time from the first bound to it.</summary>
    public double[] CostsJ(double priceW)
    {
        var costsJ = new double[_boundCount];
        var sumJ = 0.0;
        foreach (var (costs, lengthM, stretch) in _pieces)
        {
            sumJ += lengthM * costs.CostJPerM(priceW);
            costsJ[stretch + 1] = sumJ;
        }

        return costsJ;
    }
}
