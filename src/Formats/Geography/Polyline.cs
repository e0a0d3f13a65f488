// Which points of a line can go without moving it by more than a tolerance (Douglas and Peucker 1973): keep the point
// farthest from the chord, and treat both sides likewise. O(n log n) on real lines, and O(n²) at worst.

using Fleet.Planning.Geometry;

namespace Fleet.Formats.Geography;

internal static class Polyline
{
    /// <summary>The indices of the points to keep, in order, both ends included.</summary>
    public static IEnumerable<int> Corners(IReadOnlyList<Point> points, double toleranceM)
    {
        yield return 0;
        var ahead = new Stack<int>([points.Count - 1]);
        for (var from = 0; ahead.TryPeek(out var to);)
        {
            if (Farthest(points, from, to, toleranceM) is { } corner)
            {
                ahead.Push(corner);
            }
            else
            {
                yield return from = ahead.Pop();
            }
        }
    }

    // A point that lies on the chord but doubles back along it strays too: by how far it has come back.
    private static int? Farthest(IReadOnlyList<Point> points, int from, int to, double toleranceM)
    {
        var (farthest, mostM, (lead, leadM)) = ((int?)null, toleranceM, (from, 0.0));
        for (var at = from + 1; at < to; at++)
        {
            var foot = points[at].NearestOn(points[from], points[to]);
            var (asideM, alongM) = (foot.DistanceTo(points[at]), foot.DistanceTo(points[from]));
            (lead, leadM) = alongM > leadM ? (at, alongM) : (lead, leadM);
            if (Math.Max(asideM, leadM - alongM) > mostM)
            {
                (farthest, mostM) = asideM >= leadM - alongM ? (at, asideM) : (lead, leadM - alongM);
            }
        }

        return farthest;
    }
}
