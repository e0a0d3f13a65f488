// What a node beside a winding route can reach of it. The planners take one unbroken range for each node, so a node that
// hears the route more than once gets the longest stretch. Where altitude is planned they take a place beside a straight
// line instead: its offset is made just large enough for the chord to stay inside the real stretch at every altitude.

using Fleet.Formats.Routes;
using Fleet.Planning.Corridor;
using Fleet.Planning.Geometry;
using Fleet.Planning.Radio;

namespace Fleet.Formats.Corridor;

internal sealed class Footprint(Route route, AirToGround radio, double[] levelsM)
{
    /// <summary>Null if the route never comes within range. Of stretches equal to the millimetre, the first.</summary>
    public Stretch? LongestStretch(Point site, double rangeM) =>
        route.Within(site, rangeM) is { Count: > 0 } stretches
            ? stretches.MaxBy(stretch => Math.Round(stretch.LengthM, 3))
            : null;

    /// <summary>The ground that a link covers, at each altitude where it covers any.</summary>
    public double[] RadiiM(double maxPathLossDb) =>
        [.. levelsM.Select(levelM => radio.RadiusM(levelM, maxPathLossDb)).OfType<double>()];

    /// <summary>Null if the route is out of range at every altitude.</summary>
    public NodeSite? SiteOf(Point site, double maxPathLossDb)
    {
        var radiiM = RadiiM(maxPathLossDb);
        if (radiiM.Length == 0 || LongestStretch(site, radiiM.Max()) is not { } widest)
        {
            return null;
        }

        var (nearestM, awayM) = route.Nearest(site, widest);
        var overshootM = route.OvershootM(site, nearestM);
        var (positionM, squaredOffset) = (nearestM + overshootM, (awayM * awayM) - (overshootM * overshootM));
        foreach (var radiusM in radiiM.Where(radiusM => radiusM >= awayM))
        {
            var stretch = route.Within(site, radiusM).Find(stretch => stretch.EndM >= nearestM);

            // A chord is clipped at the ends of the corridor anyway.
            var halfM = Math.Min(
                stretch.StartM > 0 ? positionM - stretch.StartM : radiusM,
                stretch.EndM < route.LengthM ? Math.Max(0, stretch.EndM - positionM) : radiusM);
            squaredOffset = Math.Max(squaredOffset, (radiusM * radiusM) - (halfM * halfM));
        }

        return new NodeSite(positionM, Math.Sqrt(Math.Max(0, squaredOffset)), maxPathLossDb);
    }
}
