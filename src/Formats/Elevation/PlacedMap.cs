using Fleet.Planning.Geometry;

namespace Fleet.Formats.Elevation;

/// <summary>A map as it lies on a mission's plane.</summary>
internal sealed class PlacedMap
{
    // An area is looked for on a map at this many steps along each side.
    private const int ProbeSteps = 16;

    private readonly LocalPlane _plane;
    private readonly Func<LatLon, (double X, double Y)> _project;

    /// <param name="project">The map's system, compiled near the plane's longitude.</param>
    public PlacedMap(ElevationFile file, LocalPlane plane, Func<LatLon, (double X, double Y)> project)
    {
        File = file;
        _plane = plane;
        _project = project;

        // A map in degrees may count them from 0 to 360, or lie across the 180th meridian from the mission.
        var grid = file.Grid;
        var middleLon = grid.PlaceOf(file.ColumnCount / 2.0, file.RowCount / 2.0).X;
        var turnsDeg = grid.System.Projection is null ? 360 * Math.Round((plane.Origin.Lon - middleLon) / 360) : 0;
        Grid = grid with { First = (grid.First.X + turnsDeg, grid.First.Y) };
    }

    public ElevationFile File { get; }

    public SampleGrid Grid { get; }

    /// <summary>The column and row of a place, which are NaN if the projection does not reach it.</summary>
    public (double Column, double Row) CellOf(Point place) => Grid.CellOf(_project(_plane.ToLatLon(place)));

    /// <summary>
    /// Returns the shorter side of the map's cells in metres, or null if the map is clear of an area. It may give a size for a
    /// map that only comes near.
    /// </summary>
    public double? CellSideM(Area area)
    {
        var probes = (
            from east in Enumerable.Range(0, ProbeSteps + 1)
            from north in Enumerable.Range(0, ProbeSteps + 1)
            let place = area.At((double)east / ProbeSteps, (double)north / ProbeSteps)
            let cell = CellOf(place)
            where double.IsFinite(cell.Column + cell.Row)
            select (Place: place, cell.Column, cell.Row)).ToArray();

        // A sample counts up to one cell away.
        var isClear = probes.All(probe => probe.Column < -1) || probes.All(probe => probe.Column > File.ColumnCount)
            || probes.All(probe => probe.Row < -1) || probes.All(probe => probe.Row > File.RowCount);
        if (isClear)
        {
            return null;
        }

        var nearest = probes.MinBy(probe => double.Hypot(probe.Column - (File.ColumnCount / 2), probe.Row - (File.RowCount / 2)));
        var linear = LinearOver(new Area(nearest.Place, 1, 1));
        var sideM = 1 / Math.Max(linear.ColumnsPerM.LengthM, linear.RowsPerM.LengthM);
        return double.IsFinite(sideM) ? sideM : null;
    }

    /// <summary>The linear function that is nearest to <see cref="CellOf"/> over a small area.</summary>
    public LinearCells LinearOver(Area area)
    {
        var west = CellOf(area.At(0, 0.5));
        var east = CellOf(area.At(1, 0.5));
        var south = CellOf(area.At(0.5, 0));
        var north = CellOf(area.At(0.5, 1));
        return new LinearCells(
            area.Centre,
            Column: (west.Column + east.Column + south.Column + north.Column) / 4,
            Row: (west.Row + east.Row + south.Row + north.Row) / 4,
            ColumnsPerM: new Point((east.Column - west.Column) / area.WidthM, (north.Column - south.Column) / area.HeightM),
            RowsPerM: new Point((east.Row - west.Row) / area.WidthM, (north.Row - south.Row) / area.HeightM));
    }
}

/// <summary>A place's column and row, and how they change for a metre east and a metre north of it.</summary>
internal readonly record struct LinearCells(Point Centre, double Column, double Row, Point ColumnsPerM, Point RowsPerM)
{
    public Point PlaceOf(double column, double row)
    {
        var determinant = (ColumnsPerM.XM * RowsPerM.YM) - (ColumnsPerM.YM * RowsPerM.XM);
        var perColumn = new Point(RowsPerM.YM, -RowsPerM.XM) * (1 / determinant);
        var perRow = new Point(-ColumnsPerM.YM, ColumnsPerM.XM) * (1 / determinant);
        return Centre + (perColumn * (column - Column)) + (perRow * (row - Row));
    }
}
