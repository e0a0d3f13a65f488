using Fleet.Planning.Geometry;

namespace Fleet.Planning.Corridor.Real;

/// <summary>
/// Finds the part of a node's range that a rounded path is really within. The path must be no farther from the node's site
/// than the ends of the range are, and abreast of the range by more than it strays from the route.
/// </summary>
internal sealed class RangeOnTrack(RouteMap map, RouteMapping mapping)
{
    private const double EdgeStepM = 0.25;
    private const double InsideStepM = 5;
    private const double RoundingM = 1e-6;

    private double LengthM => map.AlongM[^1];

    /// <summary>Whether the path keeps less than half of the range, or leaves it on the way through.</summary>
    public bool IsMostlyLost(CorridorNode node)
    {
        if (!IsOnRoute(node))
        {
            return false;
        }

        var isInRange = TestFor(node);
        var (startM, endM) = EdgesM(node, isInRange);
        var wholeM = Math.Min(node.EndM, LengthM) - Math.Max(node.StartM, 0);
        if (endM - startM < wholeM / 2)
        {
            return true;
        }

        for (var routeM = startM; routeM < endM; routeM += InsideStepM)
        {
            if (!isInRange(routeM))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The node with its range narrowed to the path. A range that the path misses altogether shrinks to its middle.
    /// </summary>
    public CorridorNode Narrowed(CorridorNode node)
    {
        if (!IsOnRoute(node))
        {
            return node;
        }

        var (startM, endM) = EdgesM(node, TestFor(node));
        if (startM > endM)
        {
            var middleM = (Math.Max(node.StartM, 0) + Math.Min(node.EndM, LengthM)) / 2;
            return node with { StartM = middleM, EndM = middleM };
        }

        // An end that lies off the route stays there, since the order of service goes by it.
        return node with { StartM = startM > 0 ? startM : node.StartM, EndM = endM < LengthM ? endM : node.EndM };
    }

    /// <summary>
    /// A node of a mission that plans altitude, with its link budget lowered so that its coverage at every altitude shrinks by as
    /// much as the path strays from the route near it. Null if no altitude would then reach it from the route.
    /// </summary>
    public CorridorNode? WithLinkMargin(CorridorNode node, CorridorMission mission)
    {
        var site = node.Site!;
        var radio = mission.Radio;
        double[] levelsM = [.. mission.Altitude!.LevelsM().Where(levelM => site.HalfChordM(radio, levelM) is not null)];
        var reachM = levelsM.Select(levelM => site.HalfChordM(radio, levelM)!.Value).DefaultIfEmpty().Max();
        var strayM = 0.0;
        for (var routeM = Math.Max(0, site.PositionM - reachM); routeM <= Math.Min(LengthM, site.PositionM + reachM); routeM++)
        {
            strayM = Math.Max(strayM, mapping.PlaceAt(routeM).DistanceTo(RouteAt(routeM)));
        }

        if (strayM <= RoundingM || levelsM.Length == 0)
        {
            return node;
        }

        var budgetDb = levelsM.Min(
            levelM => radio.PathLossDb(levelM, Math.Max(0, radio.RadiusM(levelM, site.MaxPathLossDb)!.Value - strayM)));
        var lowered = site with { MaxPathLossDb = budgetDb };
        var offRouteM = Math.Max(0, Math.Max(-site.PositionM, site.PositionM - LengthM));
        return levelsM.Any(levelM => lowered.HalfChordM(radio, levelM) >= offRouteM) ? node with { Site = lowered } : null;
    }

    private bool IsOnRoute(CorridorNode node) => node.EndM >= 0 && node.StartM <= LengthM;

    // The start is after the end if the path is nowhere in range.
    private (double StartM, double EndM) EdgesM(CorridorNode node, Func<double, bool> isInRange)
    {
        var startM = Math.Max(node.StartM, 0);
        var endM = Math.Min(node.EndM, LengthM);
        while (startM <= endM && !isInRange(startM))
        {
            startM += EdgeStepM;
        }

        while (endM > startM && !isInRange(endM))
        {
            endM = Math.Max(startM, endM - EdgeStepM);
        }

        return (startM, endM);
    }

    private Func<double, bool> TestFor(CorridorNode node)
    {
        var hasSite = map.Sites.TryGetValue(node.Id, out var site);
        var radiusM = Math.Max(site.DistanceTo(RouteAt(node.StartM)), site.DistanceTo(RouteAt(node.EndM)));
        return routeM =>
        {
            var place = mapping.PlaceAt(routeM);
            var onRoute = RouteAt(routeM);
            var strayM = place.DistanceTo(onRoute) - RoundingM;
            var isPastStart = node.StartM <= 0 || routeM - strayM >= node.StartM;
            var isBeforeEnd = node.EndM >= LengthM || routeM + strayM <= node.EndM;

            // Where the route itself is farther from the site than its ends are, the range is not a circle round the site.
            var isNear = !hasSite || site.DistanceTo(place) <= Math.Max(radiusM, site.DistanceTo(onRoute)) + RoundingM;
            return isPastStart && isBeforeEnd && isNear;
        };
    }

    private Point RouteAt(double routeM)
    {
        routeM = Math.Clamp(routeM, 0, LengthM);
        var next = Math.Max(1, Sorted.FirstAtLeast<double>(map.AlongM, routeM, alongM => alongM));
        var share = (routeM - map.AlongM[next - 1]) / (map.AlongM[next] - map.AlongM[next - 1]);
        return map.Points[next - 1] + ((map.Points[next] - map.Points[next - 1]) * share);
    }
}
