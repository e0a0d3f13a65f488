using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload;

/// <summary>Where generated UAVs and base stations go. Only the clients' places in slot 0 count, never the future.</summary>
internal static class Placement
{
    /// <summary>How many clients are worth looking at. More say little more about where clients gather.</summary>
    public const int SampleSize = 2048;

    /// <summary>How many separations apart homes are put, so that a UAV can come home between its neighbours.</summary>
    public const double PadGaps = 2.5;

    // The search for a free place tries this many points of its spiral one by one, and then skips ever more of them.
    private const int DenseSpiralPoints = 64;

    private static readonly double GoldenAngle = Math.PI * (3 - Math.Sqrt(5));

    /// <summary>
    /// Each UAV in turn starts over the client with the most uncovered clients in range, or as near as the gap between
    /// UAVs allows. Once all clients are covered, further UAVs join the first ones.
    /// </summary>
    public static Point[] OverClients(IReadOnlyList<Point> clients, int count, double rangeM, double gapM)
    {
        var centres = ClusterCentres(clients, rangeM).Take(count).ToArray();
        var homes = new List<Point>(count);
        for (var uav = 0; uav < count; uav++)
        {
            homes.Add(Beside(centres[uav % centres.Length], homes, gapM));
        }

        return [.. homes];
    }

    /// <summary>The first place on a sunflower spiral, from the wanted one outward, that keeps a gap from all taken.</summary>
    public static Point Beside(Point wanted, List<Point> taken, double gapM)
    {
        for (var point = 0; ; point += 1 + (point / DenseSpiralPoints))
        {
            var (north, east) = Math.SinCos(point * GoldenAngle);
            var radiusM = 0.5 * gapM * Math.Sqrt(point);
            var place = wanted + (new Point(east, north) * radiusM);
            if (taken.TrueForAll(other => other.SquaredDistanceTo(place) >= gapM * gapM))
            {
                return place;
            }
        }
    }

    /// <summary>Rows of evenly spaced places. A single one is at the centre, as the paper's base station is.</summary>
    public static Point[] Evenly(Area area, int count)
    {
        var squareRows = (int)Math.Round(Math.Sqrt(count * area.HeightM / area.WidthM));
        var rows = Math.Clamp(squareRows, Math.Min(count, 1), count);
        var places = new List<Point>(count);
        for (var row = 0; row < rows; row++)
        {
            var placesAfterRow = (int)((row + 1L) * count / rows);
            var columns = placesAfterRow - places.Count;
            for (var column = 0; column < columns; column++)
            {
                places.Add(area.At((column + 0.5) / columns, (row + 0.5) / rows));
            }
        }

        return [.. places];
    }

    /// <summary>A greedy cover: each centre is the client with the most clients in range that no earlier one covers.</summary>
    private static IEnumerable<Point> ClusterCentres(IReadOnlyList<Point> clients, double rangeM)
    {
        var covered = new bool[clients.Count];
        int[] uncoveredInRange = [.. clients.Select(client => InRangeOf(client).Count())];
        while (true)
        {
            var maxUncovered = uncoveredInRange.Max();
            if (maxUncovered <= 0)
            {
                yield break;
            }

            var centre = clients[Array.IndexOf(uncoveredInRange, maxUncovered)];
            yield return centre;
            foreach (var client in InRangeOf(centre).Where(client => !covered[client]))
            {
                covered[client] = true;
                foreach (var neighbour in InRangeOf(clients[client]))
                {
                    uncoveredInRange[neighbour]--;
                }
            }
        }

        IEnumerable<int> InRangeOf(Point place) =>
            Enumerable.Range(0, clients.Count).Where(client => clients[client].SquaredDistanceTo(place) <= rangeM * rangeM);
    }
}
