using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

/// <summary>
/// Where a table's rows and columns are. The header is the row near the top that names the most known columns, under
/// whichever separator does that best. Where columns are mapped by position alone there need be no header, and the data begin
/// at the first row that has a number in one of them.
/// </summary>
internal sealed class TableLayout
{
    /// <summary>How many rows from the top are searched for the header.</summary>
    public const int RowsSearched = 100;

    private const int MaxCellsInMessage = 20;

    private readonly (ColumnSpec Spec, MappedColumn? Mapped)[] _wanted;
    private readonly TableDocument _options;
    private readonly Location _file;
    private readonly SourceRow? _header;

    /// <summary>Reads the top of a file. Throws if it is empty, or if its columns cannot be told.</summary>
    public TableLayout(InputFile file, TableDocument options)
    {
        _file = file.Location;
        _options = options;
        _wanted = options.Columns.PairWith(options.KnownColumns);

        var candidates = CandidatesFor(file);
        var numberIndices = NumberColumnsMappedByPosition();
        var choice = numberIndices.Length == 0 ? ChooseByHeader(candidates) : ChooseByNumbers(candidates, numberIndices);
        Source = choice.Source;
        Start = choice.Start;
        _header = choice.Header;

        Width = Math.Max(Start.Cells.Length, HeaderCells.Length);
        Columns = LocateColumns();
    }

    public IRowSource Source { get; }

    /// <summary>Where reading starts: at the header, or at the first row of data if columns are mapped by position.</summary>
    public SourceRow Start { get; }

    public bool StartIsHeader => _header is { } header && header.LineNumber == Start.LineNumber;

    /// <summary>How many cells a row has.</summary>
    public int Width { get; }

    /// <summary>The known columns that the file has, by field name.</summary>
    public Dictionary<string, Column> Columns { get; }

    /// <summary>The headers that no field took.</summary>
    public IEnumerable<string> UnusedHeaders =>
        HeaderCells.Where((_, index) => Columns.Values.All(column => column.Index != index));

    private string[] HeaderCells => _header?.Cells ?? [];

    /// <summary>Makes the error for a missing or doubtful column. It shows the header, and how to map a column.</summary>
    /// <param name="field">A field that the user could map to mend it.</param>
    public InputException ColumnError(string expected, string field)
    {
        var shownRow = _header ?? Start;
        var at = _file with { Line = shownRow.LineNumber };
        var quotedCells = new List<string>();
        foreach (var cell in shownRow.Cells.Take(MaxCellsInMessage))
        {
            Source.RequireLegible(cell, at);
            quotedCells.Add(Wording.Quote(cell));
        }

        var rowNoun = _header is null ? "row" : "header";
        var sheetNote = Source is Sheet ? " in the first sheet, and no other is read" : "";
        return at.Expected(
            expected,
            $"the {rowNoun} {string.Join(", ", quotedCells)}{sheetNote}. "
            + "To say which column is which, by its header or its position from 1, "
            + $"add for example {_options.HowToSet($"columns.{field}=1")}");
    }

    private static Candidate[] CandidatesFor(InputFile file)
    {
        var sources = file.IsWorkbook ? [new Sheet(file)] : DelimitedText.ForEachSeparator(file);
        Candidate[] candidates = [.. sources.Select(source => new Candidate(source, source.TopRows(RowsSearched)))];
        if (candidates.All(candidate => candidate.TopRows.Count == 0))
        {
            throw file.Location.Expected(
                "a table with a header", file.IsWorkbook ? "that the first sheet is empty" : "an empty file");
        }

        return candidates;
    }

    // Returns every cell that has the likeliest of the wanted keys that any cell has.
    private static int[] CellsMatching(string[] wantedKeys, string[] cellKeys)
    {
        var key = Array.Find(wantedKeys, cellKeys.Contains);
        if (key is null)
        {
            return [];
        }

        return [.. Enumerable.Range(0, cellKeys.Length).Where(index => cellKeys[index] == key)];
    }

    // Returns none if any column is mapped by its header, since the table must then have one.
    private int[] NumberColumnsMappedByPosition()
    {
        if (_wanted.Any(column => column.Mapped?.Header is not null))
        {
            return [];
        }

        return [.. _wanted.Where(column => column.Spec.IsNumber).Select(column => column.Mapped?.Index).OfType<int>()];
    }

    // A tie goes to the earlier row, and then to a separator that does split it.
    private Choice ChooseByHeader(Candidate[] candidates)
    {
        var (source, header) = candidates
            .SelectMany(candidate => candidate.TopRows.Select(row => (candidate.Source, Row: row)))
            .MaxBy(option => (HeaderScore(option.Row), -option.Row.LineNumber, option.Row.Cells.Length > 1));
        return new Choice(source, header, header);
    }

    // Takes the separator that puts the most numbers in the given columns. A row above the data may still be a header.
    private Choice ChooseByNumbers(Candidate[] candidates, int[] numberIndices)
    {
        var (source, topRows) = candidates.MaxBy(candidate => candidate.TopRows.Sum(NumbersIn))!;
        var startIndex = topRows.FindIndex(row => NumbersIn(row) > 0);
        if (startIndex < 0)
        {
            var positions = numberIndices.Select(index => $"{index + 1}");
            throw _file.Expected($"numbers in column {Wording.OneOf(positions)}", "none near the top");
        }

        var start = topRows[startIndex];
        SourceRow[] headers = [.. topRows.TakeWhile(row => row.LineNumber < start.LineNumber).Where(row => HeaderScore(row) > 0)];
        return new Choice(source, start, headers.Length > 0 ? headers.MaxBy(HeaderScore) : null);

        int NumbersIn(SourceRow row) =>
            numberIndices.Count(index => index < row.Cells.Length && Numerals.IsNumberOrTime(row.Cells[index]));
    }

    // Counts the wanted columns that a row names. A header that the user mapped outweighs all those that are merely usual.
    private int HeaderScore(SourceRow row)
    {
        var cellKeys = Array.ConvertAll(row.Cells, HeaderKey.Of);
        var score = 0;
        foreach (var (spec, mapped) in _wanted)
        {
            if (mapped?.Header is { } header)
            {
                score += cellKeys.Contains(HeaderKey.Of(header)) ? _wanted.Length : 0;
            }
            else if (spec.Keys.Any(cellKeys.Contains))
            {
                score++;
            }
        }

        return score;
    }

    private Dictionary<string, Column> LocateColumns()
    {
        var columns = new Dictionary<string, Column>();
        var cellKeys = Array.ConvertAll(HeaderCells, HeaderKey.Of);

        // Mapped columns come first, so that no other field takes their cells by a usual name.
        foreach (var (spec, mapped) in _wanted.OrderBy(column => column.Mapped is null))
        {
            var indices = mapped is null
                ? [.. CellsMatching(spec.Keys, cellKeys).Where(index => !IsTakenByMapping(index))]
                : MappedCells(spec, mapped, cellKeys);
            if (indices.Length > 1)
            {
                throw ColumnError($"only one column for {spec.Name}", spec.Name);
            }

            if (indices is [var only])
            {
                columns[spec.Name] = new Column(only, LabelOf(only), spec.IsNumber, IsMapped: mapped is not null);
            }
        }

        if (columns.Count == 0)
        {
            var names = _wanted.Select(column => column.Spec.Name);
            throw ColumnError($"a header with columns such as {Wording.OneOf(names)}", _wanted[0].Spec.Name);
        }

        return columns;

        bool IsTakenByMapping(int index) => columns.Values.Any(column => column.IsMapped && column.Index == index);
    }

    // Returns the cells that a mapping points at, which are none if the user switched the column off.
    private int[] MappedCells(ColumnSpec spec, MappedColumn mapped, string[] cellKeys)
    {
        switch (mapped)
        {
            // The exact spelling comes first, because it tells "T" from "t".
            case { Header: { } header } when HeaderCells.Count(header) == 1:
                return [Array.IndexOf(HeaderCells, header)];
            case { Header: { } header } when cellKeys.Contains(HeaderKey.Of(header)):
                return CellsMatching([HeaderKey.Of(header)], cellKeys);
            case { Header: { } header }:
                throw ColumnError($"a column {Wording.Quote(header)}, as {mapped.At.Path} says", spec.Name);
            case { Index: { } index } when index < Width:
                return [index];
            case { Index: { } index }:
                throw mapped.At.Expected($"a position from 1 to {Width}, as {_file} has", $"{index + 1}");
            default:
                return [];
        }
    }

    private string LabelOf(int index)
    {
        var header = HeaderCells.ElementAtOrDefault(index);
        return string.IsNullOrEmpty(header) ? $"column {index + 1}" : Wording.Printable(header);
    }

    /// <summary>One way to split the file, and the first rows that it gives.</summary>
    private sealed record Candidate(IRowSource Source, List<SourceRow> TopRows);

    /// <summary>The way to split the file that fits best, with the rows that place the table in it.</summary>
    private sealed record Choice(IRowSource Source, SourceRow Start, SourceRow? Header);
}
