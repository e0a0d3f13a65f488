using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload;

/// <summary>Where generated UAVs and base stations go. Only the clients' places in slot 0 count, never the future.</summary>
internal static class Placement
{
    /// <summary>More clients than this say little more about where the crowd is.</summary>
    public const int SampleSize = 2048;

    /// <summary>How many separations apart homes are put, so that a UAV can come home between its neighbours.</summary>
    public const double PadGaps = 2.5;

    private static readonly double GoldenAngle = Math.PI * (3 - Math.Sqrt(5));

    /// <summary>
    /// Each UAV in turn starts over the client with the most uncovered clients in range, or as near as the gap between
    /// UAVs allows. Once all clients are covered, further UAVs join the first ones.
    /// </summary>
    public static Point[] OverClients(IReadOnlyList<Point> clients, int count, double rangeM, double gapM)
    {
        var (homes, centres) = (new List<Point>(count), Crowds(clients, rangeM).Take(count).ToArray());
        while (homes.Count < count)
        {
            homes.Add(Beside(centres[homes.Count % centres.Length], homes, gapM));
        }

        return [.. homes];
    }

    /// <summary>The wanted place, or else one near it, that keeps a gap from all the places taken.</summary>
    public static Point Beside(Point wanted, List<Point> taken, double gapM)
    {
        for (var turn = 0; ; turn += 1 + (turn / 64))
        {
            var (north, east) = Math.SinCos(turn * GoldenAngle);
            var place = wanted + (new Point(east, north) * (0.5 * gapM * Math.Sqrt(turn)));
            if (taken.TrueForAll(other => other.SquaredDistanceTo(place) >= gapM * gapM))
            {
                return place;
            }
        }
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

    private static IEnumerable<Point> Crowds(IReadOnlyList<Point> clients, double rangeM)
    {
        var covered = new bool[clients.Count];
        int[] uncovered = [.. clients.Select(client => InRangeOf(client).Count())];
        while (uncovered.Max() is > 0 and var most)
        {
            var centre = clients[Array.IndexOf(uncovered, most)];
            yield return centre;
            foreach (var client in InRangeOf(centre).Where(client => !covered[client]))
            {
                covered[client] = true;
                foreach (var neighbour in InRangeOf(clients[client]))
                {
                    uncovered[neighbour]--;
                }
            }
        }

        IEnumerable<int> InRangeOf(Point place) =>
            Enumerable.Range(0, clients.Count).Where(client => clients[client].SquaredDistanceTo(place) <= rangeM * rangeM);
    }
}
