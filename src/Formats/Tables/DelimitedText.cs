using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

/// <summary>Splits text into rows and cells, with quoting as in RFC 4180.</summary>
/// <param name="separator">A space stands for any run of spaces.</param>
/// <param name="start">The file's first characters.</param>
internal sealed class DelimitedText(InputFile file, char separator, string start) : IRowSource
{
    /// <summary>Separators that are seldom part of a cell come first, and so win a tie.</summary>
    public static IRowSource[] EveryWay(InputFile file)
    {
        using var text = file.OpenText();
        var (start, block) = (new StringBuilder(), new char[1 << 12]);
        while (start.Length < Limits.LineCharacters && text.Read(block) is > 0 and var length)
        {
            start.Append(block, 0, length);
        }

        var top = start.ToString();
        return [.. "\t;|, ".Select(separator => new DelimitedText(file, separator, top))];
    }

    /// <summary>Each line is split alone, so that a stray quote in a title cannot swallow the header.</summary>
    public List<Line> Top(int count)
    {
        using var lines = new StringReader(start);
        var top = new List<Line>();
        for (var number = 1; top.Count < count && lines.ReadLine() is { } text; number++)
        {
            var line = text.Contains('"')
                ? Split(new StringReader(text), number, strict: false).Cast<Line?>().FirstOrDefault()
                : LineOf(number, text.Split(separator));
            if (line is { Cells.Length: <= Limits.Columns } found)
            {
                top.Add(WithWholeHeaders(found));
            }
        }

        return top;
    }

    public IEnumerable<Line> From(long lineNumber)
    {
        using var text = file.OpenText();
        for (var skipped = 1; skipped < lineNumber; skipped++)
        {
            text.ReadLine();
        }

        foreach (var line in Split(text, lineNumber, strict: true))
        {
            yield return line;
        }
    }

    // Between spaces no cell can be empty, so in a short row there is no telling which one is missing.
    public bool Fits(Line row, int needed, int width) => separator == ' '
        ? row.Cells.Length == width
        : row.Cells.Length >= needed && row.Cells.Skip(width).All(cell => cell.Length == 0);

    /// <summary>Counts the lines that have a digit and end outside quotes, which takes no parsing.</summary>
    public bool HasMoreThan(int rows)
    {
        using var text = file.OpenText();
        var (block, count, hasDigit, isQuoted) = (new char[1 << 14], 0, false, false);
        while (count <= rows && text.Read(block) is > 0 and var length)
        {
            for (var rest = block.AsSpan(0, length); ;)
            {
                var stop = rest.IndexOfAny('"', '\n', '\r');
                hasDigit = hasDigit || (stop < 0 ? rest : rest[..stop]).ContainsAnyInRange('0', '9');
                if (stop < 0)
                {
                    break;
                }

                isQuoted ^= rest[stop] == '"';
                (count, hasDigit) = rest[stop] == '"' || isQuoted ? (count, hasDigit) : (count + (hasDigit ? 1 : 0), false);
                rest = rest[(stop + 1)..];
            }
        }

        return count > rows;
    }

    public string Legible(string cell, Location at) => file.Legible(cell, at);

    // Between spaces, "# x (m) y (m)" names two columns.
    private Line WithWholeHeaders(Line line) => separator != ' ' ? line : line with
    {
        Cells = [.. line.Cells.Index().Where(cell => !IsUnit(cell.Item) && cell is not (0, "#" or "%"))
            .Select(cell =>
                line.Cells.ElementAtOrDefault(cell.Index + 1) is { } next && IsUnit(next) ? $"{cell.Item} {next}" : cell.Item)],
    };

    private static bool IsUnit(string cell) => cell is ['(', .., ')'] or ['[', .., ']'];

    private IEnumerable<Line> Split(TextReader text, long firstLine, bool strict)
    {
        var number = firstLine;
        using var metered = new MeteredText(text, Limits.LineCharacters, () => (file.Location with { Line = number }).Expected(
            $"a row of at most {Limits.LineCharacters:N0} characters", "a longer one, or a quote that never closes"));
        using var parser = new CsvParser(metered, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{separator}",
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = separator == ' ' ? [] : [' '],

            // A quote inside a bare cell is harmless, but one that never closes would swallow the rows after it.
            BadDataFound = bad =>
            {
                if (strict && bad.Field.TrimStart().StartsWith('"') && bad.Field.Count('"') % 2 == 1)
                {
                    throw (file.Location with { Line = number }).Expected("a closing quote", "none");
                }
            },
        });
        for (; parser.Read(); number = firstLine + parser.RawRow)
        {
            metered.Restart();
            if (LineOf(number, parser.Record!) is { } line)
            {
                yield return line;
            }
        }
    }

    // DOS ends a file with Ctrl-Z.
    private Line? LineOf(long number, string[] cells)
    {
        cells = [.. cells.Where(cell => separator != ' ' || cell.Length > 0).Select(cell => cell.Trim())];
        return cells.Any(cell => cell.Length > 0 && cell != "\u001A") ? new Line(number, cells) : null;
    }
}
