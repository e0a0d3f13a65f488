using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

/// <summary>A column that a reader can use, and the headers that it may have, the likeliest first.</summary>
internal sealed record ColumnSpec(string Name, string[] Headers, bool IsNumber);

/// <summary>A column that the file has.</summary>
internal sealed record Column(int Index, string Header, bool IsNumber);

/// <summary>
/// The one way in for tables. The header is the line near the top that names the most known columns, under whichever
/// separator does that best. Lines above it, empty rows and unknown columns are passed over.
/// </summary>
internal sealed class Table
{
    private const int LinesToFindHeader = 30;

    private readonly InputFile _file;
    private readonly Dictionary<string, Column> _columns = [];
    private readonly Line _header;
    private readonly char _separator;
    private readonly Lazy<DecimalMark> _mark;

    /// <param name="mark">The decimal mark, where the user has named it.</param>
    public Table(InputFile file, IEnumerable<ColumnSpec> known, DecimalMark? mark = null)
    {
        _file = file;
        var specs = known.ToArray();
        var candidates = DelimitedText.Separators
            .SelectMany(separator =>
                DelimitedText.Top(file, separator, LinesToFindHeader).Select(line => (Separator: separator, Line: line)))
            .Select(candidate =>
                (candidate.Separator, candidate.Line, Known: specs.Count(spec => Matches(spec, candidate.Line).Length > 0)))
            .ToArray();
        (_separator, _header, var matched) = candidates.Length > 0
            ? candidates.MaxBy(candidate => candidate.Known)
            : throw file.Location.Expected("a table with a header", "an empty file");
        if (matched == 0)
        {
            throw Lacks($"a header with columns such as {Wording.OneOf(specs.Select(spec => spec.Name))}");
        }

        foreach (var spec in specs)
        {
            Adopt(spec, Matches(spec, _header));
        }

        _mark = new Lazy<DecimalMark>(() => mark ?? Numerals.MarkOf(
            Rows().SelectMany(row => _columns.Values.Where(column => column.IsNumber).Select(row.Text))));
    }

    public Location Location => _file.Location;

    /// <summary>A header without its case and punctuation.</summary>
    public static string Key(string header) => string.Concat(header.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public Column? Find(string name) => _columns.GetValueOrDefault(name);

    public InputException Lacks(string expected) => (Location with { Line = _header.Number })
        .Expected(expected, $"the header {string.Join(", ", _header.Cells.Take(20).Select(Wording.Quote))}");

    /// <summary>Streams the rows below the header. Each enumeration reads the file again.</summary>
    public IEnumerable<Row> Rows()
    {
        var needed = _columns.Values.Max(column => column.Index) + 1;
        foreach (var line in DelimitedText.Read(_file, _separator, fromLine: _header.Number).Skip(1))
        {
            var at = Location with { Line = line.Number };
            if (line.Cells.Length < needed || line.Cells.Skip(_header.Cells.Length).Any(cell => cell.Length > 0))
            {
                throw at.Expected($"{_header.Cells.Length} cells, as in the header", $"{line.Cells.Length}");
            }

            yield return new Row(this, line.Cells, at);
        }
    }

    /// <summary>A numeral with its separators settled, or null where this table does not show what they mean.</summary>
    public string? Plain(string numeral) => Numerals.Plain(numeral, commaSeparated: _separator == ',', _mark);

    private static int[] Matches(ColumnSpec spec, Line line) => spec.Headers
        .Select(header => Enumerable.Range(0, line.Cells.Length).Where(cell => Key(line.Cells[cell]) == Key(header)).ToArray())
        .FirstOrDefault(cells => cells.Length > 0, []);

    private void Adopt(ColumnSpec spec, int[] cells)
    {
        if (cells.Length > 1)
        {
            throw Lacks($"only one column for {spec.Name}");
        }

        if (cells is [var cell])
        {
            _columns[spec.Name] = new Column(cell, Wording.Printable(_header.Cells[cell]), spec.IsNumber);
        }
    }
}
