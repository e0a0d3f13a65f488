using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

/// <summary>Splits text into rows and cells, with quoting as in RFC 4180.</summary>
/// <param name="separator">A space stands for any run of spaces.</param>
/// <param name="topText">The file's first characters, in which the header is sought.</param>
internal sealed class DelimitedText(InputFile file, char separator, string topText) : IRowSource
{
    // Separators that are seldom part of a cell come first, and so win a tie.
    private const string Separators = "\t;|, ";

    // DOS ends a file with Ctrl-Z.
    private const string DosEndOfFile = "\u001A";

    private const int TopBlockCharacters = 1 << 12;
    private const int CountingBlockCharacters = 1 << 14;

    private bool IsSpaceSeparated => separator == ' ';

    /// <summary>Returns one source for each separator that the file might use, the preferred first.</summary>
    public static IRowSource[] ForEachSeparator(InputFile file)
    {
        var topText = ReadTopText(file);
        return [.. Separators.Select(separator => new DelimitedText(file, separator, topText))];
    }

    /// <summary>Splits each line alone, so that a stray quote in a title cannot swallow the header.</summary>
    public List<SourceRow> TopRows(int count)
    {
        using var lines = new StringReader(topText);
        var rows = new List<SourceRow>();
        for (var lineNumber = 1; rows.Count < count; lineNumber++)
        {
            var line = lines.ReadLine();
            if (line is null)
            {
                break;
            }

            if (SplitLine(line, lineNumber) is { Cells.Length: <= Limits.Columns } row)
            {
                rows.Add(IsSpaceSeparated ? row with { Cells = JoinUnitsToHeaders(row.Cells) } : row);
            }
        }

        return rows;
    }

    public IEnumerable<SourceRow> RowsFrom(long lineNumber)
    {
        using var text = file.OpenText();
        for (var skipped = 1; skipped < lineNumber; skipped++)
        {
            text.ReadLine();
        }

        foreach (var row in Parse(text, lineNumber, requireClosedQuotes: true))
        {
            yield return row;
        }
    }

    public bool Fits(SourceRow row, int minCells, int width)
    {
        // Between spaces no cell can be empty, so in a short row there is no telling which one is missing.
        if (IsSpaceSeparated)
        {
            return row.Cells.Length == width;
        }

        return row.Cells.Length >= minCells && row.Cells.Skip(width).All(cell => cell.Length == 0);
    }

    /// <summary>Counts the lines that have a digit and end outside quotes, which takes no parsing.</summary>
    public bool HasMoreThan(int rows)
    {
        using var text = file.OpenText();
        var block = new char[CountingBlockCharacters];
        var counter = new RowCounter();
        while (counter.Count <= rows)
        {
            var length = text.Read(block);
            if (length == 0)
            {
                return false;
            }

            counter.Scan(block.AsSpan(0, length));
        }

        return true;
    }

    public void RequireLegible(string cell, Location at) => file.RequireLegible(cell, at);

    private static string ReadTopText(InputFile file)
    {
        using var text = file.OpenText();
        var top = new StringBuilder();
        var block = new char[TopBlockCharacters];
        while (top.Length < Limits.LineCharacters)
        {
            var length = text.Read(block);
            if (length == 0)
            {
                break;
            }

            top.Append(block, 0, length);
        }

        return top.ToString();
    }

    // Between spaces, "# x (m) y (m)" names two columns: the comment sign is dropped, and each unit joins the word before it.
    private static string[] JoinUnitsToHeaders(string[] words)
    {
        var headers = new List<string>();
        foreach (var (index, word) in words.Index())
        {
            var isCommentSign = index == 0 && word is "#" or "%";
            if (isCommentSign || IsUnit(word))
            {
                continue;
            }

            var hasUnit = index + 1 < words.Length && IsUnit(words[index + 1]);
            headers.Add(hasUnit ? $"{word} {words[index + 1]}" : word);
        }

        return [.. headers];
    }

    private static bool IsUnit(string word) => word is ['(', .., ')'] or ['[', .., ']'];

    private static bool HasUnclosedQuote(string cell) => cell.TrimStart().StartsWith('"') && cell.Count('"') % 2 == 1;

    // Returns null for an empty line.
    private SourceRow? SplitLine(string line, int lineNumber)
    {
        if (!line.Contains('"'))
        {
            return RowOf(lineNumber, line.Split(separator));
        }

        return Parse(new StringReader(line), lineNumber, requireClosedQuotes: false).Cast<SourceRow?>().FirstOrDefault();
    }

    private IEnumerable<SourceRow> Parse(TextReader text, long firstLineNumber, bool requireClosedQuotes)
    {
        var lineNumber = firstLineNumber;
        using var metered = new MeteredText(text, Limits.LineCharacters, RowTooLong);
        using var parser = new CsvParser(metered, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{separator}",
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = IsSpaceSeparated ? [] : [' '],
            BadDataFound = CheckQuotes,
        });
        while (parser.Read())
        {
            metered.Restart();
            if (RowOf(lineNumber, parser.Record!) is { } row)
            {
                yield return row;
            }

            lineNumber = firstLineNumber + parser.RawRow;
        }

        Location CurrentRow() => file.Location with { Line = lineNumber };

        InputException RowTooLong() => CurrentRow().Expected(
            $"a row of at most {Limits.LineCharacters:N0} characters", "a longer one, or a quote that never closes");

        // A quote inside a bare cell is harmless, but one that never closes would swallow the rows after it.
        void CheckQuotes(BadDataFoundArgs bad)
        {
            if (requireClosedQuotes && HasUnclosedQuote(bad.Field))
            {
                throw CurrentRow().Expected("a closing quote", "none");
            }
        }
    }

    // Trims the cells. Returns null if none has any content.
    private SourceRow? RowOf(long lineNumber, string[] rawCells)
    {
        string[] cells = [.. rawCells.Where(cell => !IsSpaceSeparated || cell.Length > 0).Select(cell => cell.Trim())];
        var hasContent = cells.Any(cell => cell.Length > 0 && cell != DosEndOfFile);
        return hasContent ? new SourceRow(lineNumber, cells) : null;
    }

    /// <summary>Counts the lines that have a digit and end outside quotes, in text that arrives block by block.</summary>
    private sealed class RowCounter
    {
        private bool _lineHasDigit;
        private bool _isInQuotes;

        public int Count { get; private set; }

        public void Scan(ReadOnlySpan<char> text)
        {
            while (true)
            {
                var stop = text.IndexOfAny('"', '\n', '\r');
                var beforeStop = stop < 0 ? text : text[..stop];
                _lineHasDigit = _lineHasDigit || beforeStop.ContainsAnyInRange('0', '9');
                if (stop < 0)
                {
                    return;
                }

                if (text[stop] == '"')
                {
                    _isInQuotes = !_isInQuotes;
                }
                else if (!_isInQuotes && _lineHasDigit)
                {
                    Count++;
                    _lineHasDigit = false;
                }

                text = text[(stop + 1)..];
            }
        }
    }
}
