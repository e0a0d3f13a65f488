namespace Fleet.Formats.Tables;

/// <summary>The cells of one row, trimmed, and the line of the file on which it starts.</summary>
/// <param name="IsExact">Which cells a workbook stores as numbers, so that no separator in them is in doubt.</param>
internal readonly record struct Line(long Number, string[] Cells, bool[]? IsExact = null);

/// <summary>One way to cut a file into rows and cells. Empty rows are left out.</summary>
internal interface IRowSource
{
    /// <summary>The first rows, among which the header is sought.</summary>
    List<Line> Top(int count);

    IEnumerable<Line> From(long lineNumber);

    /// <summary>Whether a row has the cells that are needed of it, under a header or first row of the given width.</summary>
    bool Fits(Line row, int needed, int width);

    /// <summary>Whether there are surely more rows than this, as far as a quick look shows.</summary>
    bool HasMoreThan(int rows);

    /// <summary>A cell that will be used as text, unless it is garbled.</summary>
    string Legible(string cell, Input.Location at);
}
