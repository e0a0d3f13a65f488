using Fleet.Formats.Input;
using Fleet.Planning.Elevation;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Elevation;

/// <summary>The patches of the plane that a flight can reach.</summary>
/// <param name="maxHullCount">The most patches that <see cref="TryFillHull"/> may leave it with.</param>
/// <param name="tooMuch">Makes the error for more patches than a mission may hold.</param>
internal sealed class Coverage(double patchM, int maxHullCount, Func<InputException> tooMuch)
{
    private readonly HashSet<Patch> _patches = [];

    /// <summary>The patches from south to north, and from west to east in each row.</summary>
    public IEnumerable<Patch> Patches => _patches.OrderBy(patch => patch.North).ThenBy(patch => patch.East);

    public void Add(Area area) => Add(area, _ => true);

    /// <summary>Adds all that is within a distance of a path.</summary>
    public void Add(Func<double, Point> placeAt, double lengthM, double radiusM)
    {
        // Every place on the path is within half a step of the centre of a disc.
        var stepM = Math.Max(patchM, radiusM) / 4;
        var stepCount = Math.Max(1, Math.Ceiling(lengthM / stepM));
        if (stepCount > Limits.TerrainSamples)
        {
            throw tooMuch();
        }

        for (var step = 0; step <= stepCount; step++)
        {
            Add(placeAt(lengthM * step / stepCount), radiusM + (stepM / 2));
        }
    }

    /// <summary>Adds all that is within a distance of a place.</summary>
    public void Add(Point centre, double radiusM) => Add(new Area(centre, 0, 0).Grown(radiusM), square =>
    {
        var nearest = new Point(
            Math.Clamp(centre.XM, square.Corner.XM, square.FarCorner.XM),
            Math.Clamp(centre.YM, square.Corner.YM, square.FarCorner.YM));
        return nearest.DistanceTo(centre) <= radiusM;
    });

    /// <summary>
    /// Adds every straight way between the patches so far, which must be joined up, and a margin around them. It adds nothing,
    /// and returns false, if they would then be too many.
    /// </summary>
    public bool TryFillHull(double marginM)
    {
        var rows = _patches.GroupBy(patch => patch.North, patch => patch.East).OrderBy(row => row.Key).ToArray();
        var eastEdges = UpperHull([.. rows.Select(row => row.Max())]);
        var negatedWestEdges = UpperHull([.. rows.Select(row => -row.Min())]);
        var margin = (int)Math.Ceiling(marginM / patchM);
        if (rows.Length + (2L * margin) > maxHullCount)
        {
            return false;
        }

        // A way that crosses a row at a slant reaches as far as the hull does in the rows beside it.
        var spans = Enumerable.Range(-margin, rows.Length + (2 * margin)).Select(row =>
        {
            var near = Math.Max(0, row - margin - 1)..Math.Min(rows.Length, row + margin + 2);
            return (North: rows[0].Key + row, West: -negatedWestEdges[near].Max() - margin, East: eastEdges[near].Max() + margin);
        }).ToArray();
        if (spans.Sum(span => span.East - span.West + 1L) > maxHullCount)
        {
            return false;
        }

        _patches.UnionWith(
            from span in spans
            from east in Enumerable.Range(span.West, span.East - span.West + 1)
            select new Patch(east, span.North));
        return true;
    }

    // The least concave sequence that is nowhere below some values, rounded up.
    private static int[] UpperHull(int[] values)
    {
        double Slope(int from, int to) => (double)(values[to] - values[from]) / (to - from);

        var corners = new List<int>();
        for (var index = 0; index < values.Length; index++)
        {
            while (corners is [.., var before, var last] && Slope(before, last) <= Slope(last, index))
            {
                corners.RemoveAt(corners.Count - 1);
            }

            corners.Add(index);
        }

        int[] hull = [.. values];
        foreach (var (from, to) in corners.Zip(corners.Skip(1)))
        {
            for (var index = from + 1; index < to; index++)
            {
                hull[index] = values[from] + (int)Math.Ceiling(Slope(from, to) * (index - from));
            }
        }

        return hull;
    }

    private void Add(Area bounds, Func<Area, bool> isWanted)
    {
        var first = Patch.At(bounds.Corner, patchM);
        var last = Patch.At(bounds.FarCorner, patchM);
        for (var north = first.North; north <= last.North; north++)
        {
            for (var east = first.East; east <= last.East; east++)
            {
                var patch = new Patch(east, north);
                if (isWanted(patch.ToArea(patchM)) && _patches.Add(patch) && _patches.Count > Limits.TerrainPatches)
                {
                    throw tooMuch();
                }
            }
        }
    }
}
