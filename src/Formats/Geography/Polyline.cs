// Which points of a line can go without moving it by more than a tolerance (Douglas and Peucker 1973): keep the point
// farthest from the chord, and treat both sides likewise. O(n log n) on real lines, and O(n²) at worst.

using Fleet.Planning.Geometry;

namespace Fleet.Formats.Geography;

/// <summary>Simplifies a line by leaving points out.</summary>
internal static class Polyline
{
    /// <summary>Returns the indices of the points to keep, in order, both ends included.</summary>
    public static IEnumerable<int> Corners(IReadOnlyList<Point> points, double toleranceM)
    {
        var from = 0;
        yield return from;

        // The corners that are known but not yet reached, the nearest on top.
        var cornersAhead = new Stack<int>([points.Count - 1]);
        while (cornersAhead.TryPeek(out var to))
        {
            if (Farthest(points, from, to, toleranceM) is { } corner)
            {
                cornersAhead.Push(corner);
            }
            else
            {
                from = cornersAhead.Pop();
                yield return from;
            }
        }
    }

    // Returns the point between two corners that strays farthest from their chord, or null if all are within the tolerance.
    // A line that doubles back along the chord strays too, by how far it has come back, and its corner is where it turned.
    private static int? Farthest(IReadOnlyList<Point> points, int from, int to, double toleranceM)
    {
        int? farthest = null;
        var maxDeviationM = toleranceM;
        var foremost = from;
        var foremostAlongM = 0.0;
        for (var index = from + 1; index < to; index++)
        {
            var foot = points[index].NearestOn(points[from], points[to]);
            var asideM = foot.DistanceTo(points[index]);
            var alongM = foot.DistanceTo(points[from]);
            if (alongM > foremostAlongM)
            {
                foremost = index;
                foremostAlongM = alongM;
            }

            var backM = foremostAlongM - alongM;
            var deviationM = Math.Max(asideM, backM);
            if (deviationM > maxDeviationM)
            {
                farthest = asideM >= backM ? index : foremost;
                maxDeviationM = deviationM;
            }
        }

        return farthest;
    }
}
