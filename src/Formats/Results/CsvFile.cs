using System.Buffers;
using System.Globalization;

namespace Fleet.Formats.Results;

/// <summary>Writes CSV whose numbers round-trip, and whose text no spreadsheet will take for a formula.</summary>
internal sealed class CsvFile
{
    // Enough for any double or long.
    private const int MaxNumberLength = 32;

    private static readonly SearchValues<char> CharactersToQuote = SearchValues.Create(",;\"\t\r\n");

    private readonly TextWriter _writer;
    private bool _rowHasCells;

    /// <summary>Writes the header row. The caller keeps the writer, and closes it.</summary>
    public CsvFile(TextWriter writer, params string[] headers)
    {
        _writer = writer;
        foreach (var header in headers)
        {
            Add(header);
        }

        EndRow();
    }

    /// <summary>Adds a cell of text, in quotes if need be. Text that looks like a formula gets an apostrophe first.</summary>
    public CsvFile Add(string text)
    {
        if (LooksLikeFormula(text))
        {
            text = $"'{text}";
        }

        if (text.AsSpan().ContainsAny(CharactersToQuote))
        {
            text = $"\"{text.Replace("\"", "\"\"")}\"";
        }

        return WriteCell(text);
    }

    /// <summary>Adds a number in the shortest form that reads back as the same number.</summary>
    public CsvFile Add<TNumber>(TNumber number)
        where TNumber : ISpanFormattable
    {
        Span<char> digits = stackalloc char[MaxNumberLength];
        number.TryFormat(digits, out var length, default, CultureInfo.InvariantCulture);
        return WriteCell(digits[..length]);
    }

    /// <summary>Adds a number, or an empty cell for null.</summary>
    public CsvFile AddOrBlank(double? number) => number is null ? WriteCell("") : Add(number.Value);

    public void EndRow()
    {
        _writer.Write('\n');
        _rowHasCells = false;
    }

    /// <summary>Whether a spreadsheet might run the text as a formula. A plain number with a sign is safe.</summary>
    private static bool LooksLikeFormula(string text)
    {
        const NumberStyles PlainNumber = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        var startsLikeFormula = text is ['\t' or '\r', ..] || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..];
        return startsLikeFormula && !decimal.TryParse(text, PlainNumber, CultureInfo.InvariantCulture, out _);
    }

    private CsvFile WriteCell(ReadOnlySpan<char> text)
    {
        if (_rowHasCells)
        {
            _writer.Write(',');
        }

        _writer.Write(text);
        _rowHasCells = true;
        return this;
    }
}
