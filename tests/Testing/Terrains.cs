using System.Buffers.Binary;
using Fleet.Planning.Elevation;
using Fleet.Planning.Geometry;

namespace Fleet.Testing;

/// <summary>Terrain for tests, made from a function.</summary>
internal static class Terrains
{
    private const int PatchCells = 32;

    /// <summary>
    /// Samples a function at the multiples of <paramref name="cellM"/>, over an area and up to 32 cells beyond it. The ground is
    /// bilinear between the samples. Where the function gives NaN, there is a void.
    /// </summary>
    public static Terrain Over(Area area, Func<Point, double> elevationM, double cellM = 10)
    {
        var patchM = PatchCells * cellM;
        var first = Patch.At(area.Corner, patchM);
        var last = Patch.At(area.FarCorner, patchM);
        var patches =
            from east in Enumerable.Range(first.East, last.East - first.East + 1)
            from north in Enumerable.Range(first.North, last.North - first.North + 1)
            select new Patch(east, north);
        return new Terrain
        {
            Source = "test.tif",
            Origin = new LatLon(45, 7),
            CellM = cellM,
            PatchM = patchM,
            Patches = patches.ToDictionary(
                patch => patch, patch => new[] { Grid(patch.ToArea(patchM).Corner, elevationM, cellM) }),
        };
    }

    /// <summary>The bytes of an SRTM tile, from the height at each column and row. Rows count from the north.</summary>
    public static byte[] SrtmTile(Func<int, int, int> heightM, int side = 1201)
    {
        var bytes = new byte[side * side * sizeof(short)];
        for (var index = 0; index < side * side; index++)
        {
            BinaryPrimitives.WriteInt16BigEndian(bytes.AsSpan(index * sizeof(short)), (short)heightM(index % side, index / side));
        }

        return bytes;
    }

    private static HeightGrid Grid(Point corner, Func<Point, double> elevationM, double cellM)
    {
        var heightsM =
            from row in Enumerable.Range(0, PatchCells + 1)
            from column in Enumerable.Range(0, PatchCells + 1)
            select (float)elevationM(corner + (new Point(column, row) * cellM));
        return new HeightGrid
        {
            File = "test.tif",
            Corner = corner,
            ColumnsPerM = new Point(1 / cellM, 0),
            RowsPerM = new Point(0, 1 / cellM),
            ColumnCount = PatchCells + 1,
            HeightsM = [.. heightsM],
        };
    }
}
