using Fleet.Formats.Elevation.Projections;

namespace Fleet.Formats.Elevation;

/// <summary>Where a map's samples lie, in the coordinates of its system. Columns and rows count from 0.</summary>
/// <param name="First">The place of the first sample.</param>
/// <param name="ColumnStep">The way from a sample to that of the next column.</param>
/// <param name="RowStep">The way from a sample to that of the next row.</param>
internal sealed record SampleGrid(
    MapSystem System, (double X, double Y) First, (double X, double Y) ColumnStep, (double X, double Y) RowStep)
{
    // Files give their corners and cell sizes to a limited number of digits.
    private const double AlignmentCells = 1e-3;

    /// <summary>Whether its numbers are finite, and its cells have an area.</summary>
    public bool IsSound => double.IsFinite(First.X + First.Y) && double.IsNormal(Determinant);

    private double Determinant => (ColumnStep.X * RowStep.Y) - (ColumnStep.Y * RowStep.X);

    public (double X, double Y) PlaceOf(double column, double row) =>
        (First.X + (column * ColumnStep.X) + (row * RowStep.X), First.Y + (column * ColumnStep.Y) + (row * RowStep.Y));

    public (double Column, double Row) CellOf((double X, double Y) place)
    {
        var x = place.X - First.X;
        var y = place.Y - First.Y;
        return (((x * RowStep.Y) - (y * RowStep.X)) / Determinant, ((y * ColumnStep.X) - (x * ColumnStep.Y)) / Determinant);
    }

    /// <summary>The same grid, counted from another column and row.</summary>
    public SampleGrid From(double column, double row) => this with { First = PlaceOf(column, row) };

    /// <summary>The column and row here of another grid's first sample, or null if its samples are off this grid.</summary>
    public (int Column, int Row)? OffsetOf(SampleGrid other, int columnCount, int rowCount)
    {
        var (column, row) = CellOf(other.First);
        var offset = (Column: (int)Math.Round(column), Row: (int)Math.Round(row));
        var isNear = Math.Abs(column) + Math.Abs(row) < SampleWindow.MaxIndex;
        return other.System == System && isNear && Meets(0, 0) && Meets(columnCount, 0) && Meets(0, rowCount) ? offset : null;

        bool Meets(int otherColumn, int otherRow)
        {
            var cell = CellOf(other.PlaceOf(otherColumn, otherRow));
            return double.Hypot(cell.Column - offset.Column - otherColumn, cell.Row - offset.Row - otherRow) < AlignmentCells;
        }
    }
}
