// The planners take one unbroken range for each node, so a node whose range meets a winding route more than once gets the
// longest stretch. Where altitude is planned, they take a site beside a straight line instead. Its offset is made just large
// enough for its chord to stay inside the real stretch at every altitude.

using Fleet.Formats.Routes;
using Fleet.Planning.Corridor;
using Fleet.Planning.Geometry;
using Fleet.Planning.Radio;

namespace Fleet.Formats.Corridor;

/// <summary>Finds the part of a route that lies within a node's range, in the form that the planners take.</summary>
/// <param name="levelsM">The altitudes that the planner may choose. Empty for a level flight.</param>
internal sealed class Footprint(Route route, AirToGround radio, double[] levelsM)
{
    /// <summary>
    /// The longest stretch of the route within range of a place, or null if there is none. Of stretches that are equal to the
    /// millimetre, it is the first.
    /// </summary>
    public Stretch? LongestStretch(Point place, double rangeM)
    {
        var stretches = route.StretchesWithin(place, rangeM);
        return stretches.Count > 0 ? stretches.MaxBy(stretch => Math.Round(stretch.LengthM, 3)) : null;
    }

    /// <summary>The radius over the ground that a link covers, at each altitude where it covers any.</summary>
    public double[] RadiiM(double maxPathLossDb) =>
        [.. levelsM.Select(levelM => radio.RadiusM(levelM, maxPathLossDb)).OfType<double>()];

    /// <summary>The site that stands for a node at this place, or null if the route is out of range at every altitude.</summary>
    public NodeSite? SiteOf(Point place, double maxPathLossDb)
    {
        var radiiM = RadiiM(maxPathLossDb);
        if (radiiM.Length == 0 || LongestStretch(place, radiiM.Max()) is not { } widest)
        {
            return null;
        }

        // A place beyond an end of the route gets a position beyond that end.
        var (nearestM, awayM) = route.Nearest(place, widest);
        var overshootM = route.OvershootM(place, nearestM);
        var positionM = nearestM + overshootM;
        var squaredOffset = (awayM * awayM) - (overshootM * overshootM);
        foreach (var radiusM in radiiM.Where(radiusM => radiusM >= awayM))
        {
            var stretch = route.StretchesWithin(place, radiusM).Find(stretch => stretch.EndM >= nearestM);

            // A stretch that reaches an end of the corridor sets no limit on that side, as a chord is clipped there anyway.
            var behindM = stretch.StartM > 0 ? positionM - stretch.StartM : radiusM;
            var aheadM = stretch.EndM < route.LengthM ? Math.Max(0, stretch.EndM - positionM) : radiusM;
            var halfChordM = Math.Min(behindM, aheadM);
            squaredOffset = Math.Max(squaredOffset, (radiusM * radiusM) - (halfChordM * halfChordM));
        }

        return new NodeSite(positionM, Math.Sqrt(Math.Max(0, squaredOffset)), maxPathLossDb);
    }
}
