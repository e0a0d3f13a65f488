using Fleet.Formats.Input;
using Fleet.Planning.Elevation;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Elevation;

/// <summary>The patches of the plane that a flight can reach.</summary>
/// <param name="tooMuch">Makes the error for more patches than a mission may hold.</param>
internal sealed class Coverage(double patchM, Func<InputException> tooMuch)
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
            Math.Clamp(centre.XM, square.Corner.XM, square.FarCorner.XM), Math.Clamp(centre.YM, square.Corner.YM, square.FarCorner.YM));
        return nearest.DistanceTo(centre) <= radiusM;
    });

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
