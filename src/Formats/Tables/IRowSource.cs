using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

/// <summary>The trimmed cells of one row, before any column has a meaning.</summary>
/// <param name="LineNumber">The line of the file on which the row starts, or its row in a workbook, counted from 1.</param>
/// <param name="IsStoredAsNumber">Which cells a workbook stores as numbers, so that their decimal mark is certain.</param>
internal readonly record struct SourceRow(long LineNumber, string[] Cells, bool[]? IsStoredAsNumber = null);

/// <summary>One way to split a file into rows and cells. Empty rows are left out.</summary>
internal interface IRowSource
{
    /// <summary>Returns at most this many of the first rows, among which the header is sought.</summary>
    List<SourceRow> TopRows(int count);

    /// <summary>Streams the rows from a line, which is included, to the end of the file.</summary>
    IEnumerable<SourceRow> RowsFrom(long lineNumber);

    /// <summary>Whether a row's cells line up with the table's columns.</summary>
    /// <param name="minCells">How many cells it takes to reach the last column that is used.</param>
    /// <param name="width">How many cells the header or the first row has.</param>
    bool Fits(SourceRow row, int minCells, int width);

    /// <summary>Whether a quick look shows more rows than this. False proves nothing.</summary>
    bool HasMoreThan(int rows);

    /// <summary>Throws if a cell that will be used as text shows that the file's encoding was guessed wrong.</summary>
    void RequireLegible(string cell, Location at);
}
