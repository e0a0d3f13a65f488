using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

/// <summary>The one way in for tables and workbooks. Titles, empty rows and unknown columns are passed over.</summary>
internal sealed class Table
{
    // Once some number has shown a decimal mark, this many rows are searched for what each column's own numbers show.
    private const int RowsOfEvidence = 10_000;

    private readonly Header _header;
    private readonly Lazy<Dictionary<Column, MarksSeen>> _marks;

    public Table(InputFile file, TableDocument options)
    {
        (Location, Options, _header) = (file.Location, options, new Header(file, options));
        _marks = new Lazy<Dictionary<Column, MarksSeen>>(FindMarks);
    }

    public Location Location { get; }

    public TableDocument Options { get; }

    public Column? Find(string name) => _header.Columns.GetValueOrDefault(name);

    /// <inheritdoc cref="Header.Lacks"/>
    public InputException Lacks(string expected, string field) => _header.Lacks(expected, field);

    /// <summary>Refuses a table that is plainly too long, before its rows are read. The reader still has to count them.</summary>
    public void RequireAtMost(int rows)
    {
        if (_header.Source.HasMoreThan(rows + Header.LinesSearched))
        {
            throw Location.Expected($"at most {rows:N0} rows", "more");
        }
    }

    /// <summary>Warns of a column such as "Height (ft)", whose field would otherwise keep its default unnoticed.</summary>
    public void WarnOfUnits(Action<string> warn)
    {
        foreach (var spec in Options.Known.Where(spec => spec.IsNumber && Find(spec.Name) is null))
        {
            if (_header.Unused.FirstOrDefault(header => Units.IsInAnother(header, spec.Name)) is { } header)
            {
                warn($"{Location}: the column {Wording.Quote(header)} was passed over, as it is not in the unit of {spec.Name}.");
            }
        }
    }

    /// <summary>Streams the rows below the header. Each enumeration reads the file again.</summary>
    public IEnumerable<Row> Rows()
    {
        var (needed, width, last) = (_header.Columns.Values.Max(column => column.Index) + 1, _header.Width, default(Line));
        foreach (var line in _header.Source.From(_header.Start.Number).Skip(_header.StartIsRow ? 0 : 1))
        {
            var at = Location with { Line = line.Number };
            if (!_header.Source.Fits(line, needed, width))
            {
                throw at.Expected(
                    $"{width} cells, as in the {(_header.StartIsRow ? "first row" : "header")}", $"{line.Cells.Length}");
            }

            yield return new Row(this, last = line, at);
        }

        if (last.Cells?.First(cell => cell.Length > 0) is { } label
            && Header.Key(label) is "total" or "totals" or "sum" or "grandtotal")
        {
            throw (Location with { Line = last.Number }).Expected(
                "an item", $"what looks like a row of totals, {Wording.Quote(label)}. Delete it, or move it up if it is one");
        }
    }

    public string Legible(string cell, Location at) => _header.Source.Legible(cell, at);

    /// <summary>What the user said, or else the column's other numbers show, or else the table's.</summary>
    public MarksSeen MarksOf(Column column) => Options.DecimalMark switch
    {
        DecimalMark.Point => MarksSeen.Point,
        DecimalMark.Comma => MarksSeen.Comma,
        _ when _marks.Value[column] is not MarksSeen.None and var own => own,
        _ => _marks.Value.Values.Aggregate((all, one) => all | one),
    };

    private Dictionary<Column, MarksSeen> FindMarks()
    {
        Column[] columns = [.. _header.Columns.Values.Where(column => column.IsNumber).Distinct()];
        var marks = new MarksSeen[columns.Length];
        foreach (var row in Rows().TakeWhile((_, index) => index < RowsOfEvidence || marks.All(mark => mark == MarksSeen.None)))
        {
            foreach (var (index, column) in columns.Index())
            {
                marks[index] |= row.IsExact(column) ? MarksSeen.None : Numerals.MarkOf(row.Text(column));
            }
        }

        return columns.Zip(marks).ToDictionary();
    }
}
