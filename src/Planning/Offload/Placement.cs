using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload;

/// <summary>Where generated UAVs and base stations go. Only the clients' places in slot 0 count, never the future.</summary>
internal static class Placement
{
    /// <summary>More clients than this say little more about where the crowd is.</summary>
    public const int SampleSize = 4096;

    private static readonly double GoldenAngle = Math.PI * (3 - Math.Sqrt(5));

    /// <summary>
    /// Each UAV in turn starts over the client with the most uncovered clients in range, or as near as the gap between
    /// UAVs allows. Once all clients are covered, the covering starts again.
    /// </summary>
    public static Point[] OverClients(IReadOnlyList<Point> clients, int count, double rangeM, double gapM)
    {
        var homes = new List<Point>(count);
        var (covered, crowd) = (new bool[clients.Count], new int[clients.Count]);
        while (homes.Count < count)
        {
            if (Array.TrueForAll(crowd, size => size == 0))
            {
                Array.Clear(covered);
                crowd = [.. clients.Select(client => InRangeOf(client).Count())];
            }

            var centre = clients[Array.IndexOf(crowd, crowd.Max())];
            homes.Add(SpiralFrom(centre, gapM).First(place => homes.TrueForAll(home => home.DistanceTo(place) >= gapM)));
            foreach (var client in InRangeOf(centre).Where(client => !covered[client]))
            {
                covered[client] = true;
                foreach (var neighbour in InRangeOf(clients[client]))
                {
                    crowd[neighbour]--;
                }
            }
        }

        return [.. homes];

        IEnumerable<int> InRangeOf(Point place) =>
            Enumerable.Range(0, clients.Count).Where(client => clients[client].SquaredDistanceTo(place) <= rangeM * rangeM);
    }

    /// <summary>Rows of evenly spaced places. A single one is at the centre, as the paper's base station is.</summary>
    public static Point[] Evenly(Area area, int count)
    {
        var rows = Math.Clamp((int)Math.Round(Math.Sqrt(count * area.HeightM / area.WidthM)), Math.Min(count, 1), count);
        return [.. Enumerable.Range(0, rows).SelectMany(row =>
        {
            var columns = (int)(((row + 1L) * count / rows) - ((long)row * count / rows));
            return Enumerable.Range(0, columns).Select(column => area.At((column + 0.5) / columns, (row + 0.5) / rows));
        })];
    }

    private static IEnumerable<Point> SpiralFrom(Point centre, double gapM)
    {
        for (var turn = 0; ; turn++)
        {
            var (north, east) = Math.SinCos(turn * GoldenAngle);
            yield return centre + (new Point(east, north) * (0.5 * gapM * Math.Sqrt(turn)));
        }
    }
}
