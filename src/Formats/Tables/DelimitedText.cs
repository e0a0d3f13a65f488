using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

/// <summary>The cells of one row, trimmed, and the line of the file on which it starts.</summary>
internal readonly record struct Line(long Number, string[] Cells);

/// <summary>Splits text into rows and cells, with quoting as in RFC 4180. Empty rows are left out.</summary>
internal static class DelimitedText
{
    /// <summary>A space stands for any run of spaces.</summary>
    public static readonly char[] Separators = [',', ';', '\t', '|', ' '];

    /// <summary>The first lines, each split alone so that a stray quote in a title cannot swallow the header.</summary>
    public static List<Line> Top(InputFile file, char separator, int count)
    {
        using var text = file.OpenText();
        var start = new char[Limits.LineCharacters];
        using var lines = new StringReader(new string(start, 0, text.ReadBlock(start)));
        var top = new List<Line>();
        for (var number = 1; top.Count < count && lines.ReadLine() is { } line; number++)
        {
            top.AddRange(Split(new StringReader(line), file.Location, separator, number, strict: false));
        }

        return top;
    }

    public static IEnumerable<Line> Read(InputFile file, char separator, long fromLine)
    {
        using var text = file.OpenText();
        for (var skipped = 1; skipped < fromLine; skipped++)
        {
            text.ReadLine();
        }

        foreach (var line in Split(text, file.Location, separator, fromLine, strict: true))
        {
            yield return line;
        }
    }

    private static IEnumerable<Line> Split(TextReader text, Location file, char separator, long firstLine, bool strict)
    {
        var number = firstLine;
        using var parser = new CsvParser(text, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{separator}",
            IgnoreBlankLines = false,
            MaxFieldSize = Limits.LineCharacters,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = separator == ' ' ? [] : [' '],

            // A quote inside a bare cell is harmless, but one that never closes would swallow the rows after it.
            BadDataFound = bad =>
            {
                if (strict && bad.Field.TrimStart().StartsWith('"') && bad.Field.Count('"') % 2 == 1)
                {
                    throw (file with { Line = number }).Expected("a closing quote", "none");
                }
            },
        });
        for (; Next(parser, file with { Line = number }); number = firstLine + parser.RawRow)
        {
            string[] cells = [.. parser.Record!.Where(cell => separator != ' ' || cell.Length > 0)
                .Select(cell => cell.Replace('\u00A0', ' ').Trim())];
            if (cells.Any(cell => cell.Length > 0 && cell != "\u001A"))
            {
                yield return new Line(number, cells);
            }
        }
    }

    private static bool Next(CsvParser parser, Location at)
    {
        try
        {
            return parser.Read();
        }
        catch (MaxFieldSizeException)
        {
            throw at.Expected(
                $"a cell of at most {Limits.LineCharacters:N0} characters", "a longer one, or a quote that never closes");
        }
    }
}
