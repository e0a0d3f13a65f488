using System.Buffers;
using System.Globalization;

namespace Fleet.Formats.Results;

/// <summary>Writes CSV whose numbers round-trip, and whose text no spreadsheet will take for a formula.</summary>
internal sealed class CsvFile
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    private readonly TextWriter _writer;
    private bool _inRow;

    public CsvFile(TextWriter writer, params string[] headers)
    {
        _writer = writer;
        Array.ForEach(headers, header => Add(header));
        EndRow();
    }

    public CsvFile Add(string text)
    {
        var isFormula = (text is ['\t' or '\r', ..] || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
            && !decimal.TryParse(
                text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out _);
        text = isFormula ? $"'{text}" : text;
        return Cell(text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text);
    }

    public CsvFile Add<TNumber>(TNumber number)
        where TNumber : ISpanFormattable
    {
        Span<char> digits = stackalloc char[32];
        number.TryFormat(digits, out var length, default, CultureInfo.InvariantCulture);
        return Cell(digits[..length]);
    }

    public void EndRow()
    {
        _writer.Write('\n');
        _inRow = false;
    }

    private CsvFile Cell(ReadOnlySpan<char> text)
    {
        _writer.Write(_inRow ? "," : "");
        _writer.Write(text);
        _inRow = true;
        return this;
    }
}
