using Fleet.Planning.Elevation;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Elevation;

/// <summary>Maps whose samples lie on one grid. They are read as one map, so the ground has no seam where they meet.</summary>
internal sealed class Mosaic(PlacedMap first)
{
    private readonly List<ElevationFile> _files = [first.File];
    private readonly List<(Patch Patch, LinearCells Cells, SampleWindow Window)> _wanted = [];

    /// <summary>The most by which two of its maps differ about a sample that was read.</summary>
    public double ConflictM => _wanted.Select(wanted => wanted.Window.ConflictM).DefaultIfEmpty().Max();

    /// <summary>Adds a map if it is on the same grid.</summary>
    public bool TryAdd(PlacedMap map)
    {
        if (first.Grid.OffsetOf(map.Grid, map.File.ColumnCount, map.File.RowCount) is not { } offset)
        {
            return false;
        }

        map.File.Offset = offset;
        _files.Add(map.File);
        return true;
    }

    /// <summary>Notes that a patch is to be read, unless it is clear of every map.</summary>
    /// <param name="reserve">Is given the number of samples before memory is taken for them, and may throw.</param>
    public void Want(Patch patch, double patchM, Action<double> reserve)
    {
        var cells = first.LinearOver(patch.ToArea(patchM));
        var (left, right) = Span(cells.Column, cells.ColumnsPerM, patchM);
        var (top, bottom) = Span(cells.Row, cells.RowsPerM, patchM);
        var meetsMap = _files.Exists(file =>
            right >= file.Offset.Column && left < file.Offset.Column + file.ColumnCount
            && bottom >= file.Offset.Row && top < file.Offset.Row + file.RowCount);
        if (meetsMap)
        {
            reserve((right - left + 1) * (bottom - top + 1));
            _wanted.Add((patch, cells, new SampleWindow((int)left, (int)top, (int)(right - left) + 1, (int)(bottom - top) + 1)));
        }
    }

    /// <summary>Reads the patches that are wanted.</summary>
    public IEnumerable<(Patch Patch, HeightGrid Grid)> Read()
    {
        SampleWindow[] windows = [.. _wanted.Select(wanted => wanted.Window)];
        foreach (var file in _files)
        {
            file.Fill(windows);
        }

        return _wanted.Select(wanted => (wanted.Patch, ToGrid(wanted.Cells, wanted.Window)));
    }

    // The first and last column or row that a place in a patch can need. They always differ.
    private static (double First, double Last) Span(double middle, Point perM, double patchM)
    {
        var reach = (Math.Abs(perM.XM) + Math.Abs(perM.YM)) * patchM / 2;
        return (Math.Floor(middle - reach), Math.Floor(middle + reach) + 1);
    }

    private HeightGrid ToGrid(LinearCells cells, SampleWindow window) => new()
    {
        File = window.FileOfVoid ?? first.File.Source.Name,
        Corner = cells.PlaceOf(window.Left, window.Top),
        ColumnsPerM = cells.ColumnsPerM,
        RowsPerM = cells.RowsPerM,
        ColumnCount = window.ColumnCount,
        HeightsM = window.HeightsM,
    };
}
