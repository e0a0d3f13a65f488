using Fleet.Planning.Geometry;

namespace Fleet.Planning.Corridor.Speed;

/// <summary>A route in straight pieces, with the least of energy less price × time that each can be flown for.</summary>
internal sealed class PricedRoute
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
