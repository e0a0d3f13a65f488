using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

/// <summary>
/// A table in delimited text or in a workbook. Every reader of tables uses this class. Titles, empty rows and unknown columns
/// are passed over.
/// </summary>
internal sealed class Table
{
    // The search for decimal marks reads at least this many rows, and goes on until some number has shown one.
    private const int MinRowsSearchedForMarks = 10_000;

    private readonly TableLayout _layout;
    private readonly Lazy<Dictionary<Column, MarksSeen>> _marksByColumn;

    public Table(InputFile file, TableDocument options)
    {
        Location = file.Location;
        Options = options;
        _layout = new TableLayout(file, options);
        _marksByColumn = new Lazy<Dictionary<Column, MarksSeen>>(FindMarks);
    }

    public Location Location { get; }

    public TableDocument Options { get; }

    /// <summary>Returns the column of a field, or null if the table has none.</summary>
    public Column? Find(string name) => _layout.Columns.GetValueOrDefault(name);

    /// <inheritdoc cref="TableLayout.ColumnError"/>
    public InputException ColumnError(string expected, string field) => _layout.ColumnError(expected, field);

    /// <inheritdoc cref="IRowSource.RequireLegible"/>
    public void RequireLegible(string cell, Location at) => _layout.Source.RequireLegible(cell, at);

    /// <summary>Refuses a table that is plainly too long, before its rows are read. The reader still has to count them.</summary>
    public void RequireAtMost(int rows)
    {
        if (_layout.Source.HasMoreThan(rows + TableLayout.RowsSearched))
        {
            throw Location.Expected($"at most {rows:N0} rows", "more");
        }
    }

    /// <summary>Warns of a column such as "Height (ft)", whose field would otherwise keep its default unnoticed.</summary>
    public void WarnOfUnits(Action<string> warn)
    {
        foreach (var spec in Options.KnownColumns.Where(spec => spec.IsNumber && Find(spec.Name) is null))
        {
            var header = _layout.UnusedHeaders.FirstOrDefault(unused => Units.IsInAnotherUnit(unused, spec.Name));
            if (header is not null)
            {
                warn($"{Location}: the column {Wording.Quote(header)} was passed over, as it is not in the unit of {spec.Name}.");
            }
        }
    }

    /// <summary>Streams the rows below the header. Each enumeration reads the file again.</summary>
    public IEnumerable<Row> Rows()
    {
        var minCells = _layout.Columns.Values.Max(column => column.Index) + 1;
        var headerRows = _layout.StartIsHeader ? 1 : 0;
        SourceRow? lastRow = null;
        foreach (var row in _layout.Source.RowsFrom(_layout.Start.LineNumber).Skip(headerRows))
        {
            var at = Location with { Line = row.LineNumber };
            if (!_layout.Source.Fits(row, minCells, _layout.Width))
            {
                var startNoun = _layout.StartIsHeader ? "header" : "first row";
                throw at.Expected($"{_layout.Width} cells, as in the {startNoun}", $"{row.Cells.Length}");
            }

            lastRow = row;
            yield return new Row(this, row, at);
        }

        if (lastRow is not null)
        {
            RefuseTotals(lastRow.Value);
        }
    }

    /// <summary>
    /// Returns the decimal mark that the user set. Without one, returns those that the column's other numbers show, or if they
    /// show none, those of the whole table.
    /// </summary>
    public MarksSeen MarksOf(Column column) => Options.DecimalMark switch
    {
        DecimalMark.Point => MarksSeen.Point,
        DecimalMark.Comma => MarksSeen.Comma,
        _ => MarksShownFor(column),
    };

    private void RefuseTotals(SourceRow lastRow)
    {
        var label = lastRow.Cells.First(cell => cell.Length > 0);
        if (HeaderKey.Of(label) is "total" or "totals" or "sum" or "grandtotal")
        {
            throw (Location with { Line = lastRow.LineNumber }).Expected(
                "an item", $"what looks like a row of totals, {Wording.Quote(label)}. Delete it, or move it up if it is one");
        }
    }

    private MarksSeen MarksShownFor(Column column)
    {
        var ownMarks = _marksByColumn.Value[column];
        if (ownMarks != MarksSeen.None)
        {
            return ownMarks;
        }

        return _marksByColumn.Value.Values.Aggregate((all, marks) => all | marks);
    }

    private Dictionary<Column, MarksSeen> FindMarks()
    {
        Column[] columns = [.. _layout.Columns.Values.Where(column => column.IsNumber).Distinct()];
        var marks = new MarksSeen[columns.Length];
        foreach (var (rowIndex, row) in Rows().Index())
        {
            if (rowIndex >= MinRowsSearchedForMarks && marks.Any(mark => mark != MarksSeen.None))
            {
                break;
            }

            for (var index = 0; index < columns.Length; index++)
            {
                if (!row.IsStoredAsNumber(columns[index]))
                {
                    marks[index] |= Numerals.MarkOf(row.Text(columns[index]));
                }
            }
        }

        return columns.Zip(marks).ToDictionary();
    }
}
