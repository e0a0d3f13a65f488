using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

/// <summary>A column that a reader can use, and the headers that it may have, the likeliest first.</summary>
internal sealed record ColumnSpec(string Name, string[] Headers, bool IsNumber)
{
    public string[] Keys { get; } = Array.ConvertAll(Headers, Header.Key);
}

/// <summary>A column that the file has.</summary>
/// <param name="IsMapped">Whether the user said where it is.</param>
internal sealed record Column(int Index, string Header, bool IsNumber, bool IsMapped);

/// <summary>
/// Where a table's rows and columns are. The header is the line near the top that names the most known columns, under
/// whichever separator does that best. Where columns are mapped by position alone there need be none, and the rows begin at
/// the first line that has a number in one of them.
/// </summary>
internal sealed class Header
{
    public const int LinesSearched = 100;

    private readonly (ColumnSpec Spec, MappedColumn? Mapped)[] _wanted;
    private readonly TableDocument _options;
    private readonly Location _file;
    private readonly Line? _names;

    public Header(InputFile file, TableDocument options)
    {
        (_file, _options, _wanted) = (file.Location, options, options.Columns.Over(options.Known));
        (IRowSource Source, List<Line> Top)[] ways =
            [.. (file.IsWorkbook ? [new Sheet(file)] : DelimitedText.EveryWay(file))
                .Select(way => (way, way.Top(LinesSearched)))];
        if (ways.All(way => way.Top.Count == 0))
        {
            throw _file.Expected("a table with a header", file.IsWorkbook ? "that the first sheet is empty" : "an empty file");
        }

        int[] numbers = _wanted.Any(column => column.Mapped?.Header is not null) ? []
            : [.. _wanted.Where(column => column.Spec.IsNumber).Select(column => column.Mapped?.Index).OfType<int>()];
        if (numbers.Length == 0)
        {
            (Source, var names) = ways.SelectMany(way => way.Top.Select(line => (way.Source, Line: line)))
                .MaxBy(way => (Score(way.Line), -way.Line.Number, way.Line.Cells.Length > 1));
            (_names, Start, Width) = (names, names, names.Cells.Length);
        }
        else
        {
            (Source, var top) = ways.MaxBy(way => way.Top.Sum(NumbersIn));
            Start = top.Find(line => NumbersIn(line) > 0) is { Number: > 0 } first ? first : throw _file.Expected(
                $"numbers in column {Wording.OneOf(numbers.Select(index => $"{index + 1}"))}", "none near the top");
            _names = top.TakeWhile(line => line.Number < Start.Number).Where(line => Score(line) > 0)
                .Select(line => (Line?)line).MaxBy(line => Score(line!.Value));
            Width = Math.Max(Start.Cells.Length, _names?.Cells.Length ?? 0);
        }

        Columns = Locate();

        int NumbersIn(Line line) =>
            numbers.Count(index => index < line.Cells.Length && Numerals.IsNumberOrTime(line.Cells[index]));
    }

    public IRowSource Source { get; }

    /// <summary>The header, or the first row where columns are mapped by position.</summary>
    public Line Start { get; }

    public bool StartIsRow => _names?.Number != Start.Number;

    public int Width { get; }

    public Dictionary<string, Column> Columns { get; }

    /// <summary>The headers that no field took.</summary>
    public IEnumerable<string> Unused =>
        (_names?.Cells ?? []).Where((_, index) => Columns.Values.All(column => column.Index != index));

    /// <summary>A header without its case and punctuation, unless that is all it has.</summary>
    public static string Key(string header) =>
        string.Concat(Spelling.Standard(header).Where(char.IsLetterOrDigit)) is { Length: > 0 } key
            ? key.ToLowerInvariant()
            : header;

    /// <param name="field">One that the user could map to mend it.</param>
    public InputException Lacks(string expected, string field)
    {
        var at = _file with { Line = (_names ?? Start).Number };
        var cells = (_names ?? Start).Cells.Take(20).Select(cell => Wording.Quote(Source.Legible(cell, at)));
        var found = $"the {(_names is null ? "row" : "header")} {string.Join(", ", cells)}";
        return at.Expected(expected, $"{found}{(Source is Sheet ? " in the first sheet, and no other is read" : "")}. "
            + "To say which column is which, by its header or its position from 1, "
            + $"add for example {_options.Advice($"columns.{field}=1")}");
    }

    private static int[] Matches(string[] wanted, string[] keys) => Array.Find(wanted, keys.Contains) is { } key
        ? [.. Enumerable.Range(0, keys.Length).Where(cell => keys[cell] == key)]
        : [];

    // A header that the user named outweighs all that are merely usual.
    private int Score(Line line)
    {
        var keys = Array.ConvertAll(line.Cells, Key);
        return _wanted.Sum(column => column.Mapped?.Header is { } header
            ? _wanted.Length * Math.Sign(Matches([Key(header)], keys).Length)
            : Math.Sign(Matches(column.Spec.Keys, keys).Length));
    }

    private Dictionary<string, Column> Locate()
    {
        var (columns, names) = (new Dictionary<string, Column>(), _names?.Cells ?? []);
        var keys = Array.ConvertAll(names, Key);
        foreach (var (spec, mapped) in _wanted.OrderBy(column => column.Mapped is null))
        {
            var cells = mapped switch
            {
                null => [.. Matches(spec.Keys, keys)
                    .Where(cell => !columns.Values.Any(other => other.IsMapped && other.Index == cell))],
                { Header: { } header } => Named(header, names, keys) is { Length: > 0 } found ? found
                    : throw Lacks($"a column {Wording.Quote(header)}, as {mapped.At.Path} says", spec.Name),
                { Index: { } index } => index < Width ? [index]
                    : throw mapped.At.Expected($"a position from 1 to {Width}, as {_file} has", $"{index + 1}"),
                _ => (int[])[],
            };
            foreach (var cell in cells.Length <= 1 ? cells : throw Lacks($"only one column for {spec.Name}", spec.Name))
            {
                var header =
                    names.ElementAtOrDefault(cell) is { Length: > 0 } name ? Wording.Printable(name) : $"column {cell + 1}";
                columns[spec.Name] = new Column(cell, header, spec.IsNumber, IsMapped: mapped is not null);
            }
        }

        return columns.Count > 0 ? columns : throw Lacks(
            $"a header with columns such as {Wording.OneOf(_wanted.Select(column => column.Spec.Name))}", _wanted[0].Spec.Name);
    }

    // The exact spelling tells "T" from "t".
    private static int[] Named(string header, string[] names, string[] keys) =>
        names.Count(header) == 1 ? [Array.IndexOf(names, header)] : Matches([Key(header)], keys);
}
