using System.Buffers;
using System.Text.RegularExpressions;

namespace Fleet.Formats.Tables;

internal enum DecimalMark
{
    /// <summary>Whatever the table's numbers show.</summary>
    Auto,
    Point,
    Comma,
}

/// <summary>Numbers as spreadsheets write them, with a decimal comma or with groups of thousands.</summary>
internal static partial class Numerals
{
    private static readonly SearchValues<char> PlainCharacters = SearchValues.Create("-0123456789.");

    /// <summary>The mark that the first numeral which can be read only one way has, or <c>Auto</c> if there is none.</summary>
    public static DecimalMark MarkOf(IEnumerable<string> numerals) => numerals
        .Select(Unspaced)
        .Where(numeral => WithPoint().IsMatch(numeral) != WithComma().IsMatch(numeral))
        .Select(numeral => WithPoint().IsMatch(numeral) ? DecimalMark.Point : DecimalMark.Comma)
        .FirstOrDefault();

    /// <summary>
    /// A numeral with a decimal point and no groups, or null if it is ambiguous. Other text comes back unchanged.
    /// </summary>
    public static string? Plain(string text, bool commaSeparated, Lazy<DecimalMark> tableMark)
    {
        if (commaSeparated && !text.AsSpan().ContainsAnyExcept(PlainCharacters))
        {
            return text;
        }

        var numeral = Unspaced(text);
        var mark = (WithPoint().IsMatch(numeral), WithComma().IsMatch(numeral)) switch
        {
            (true, true) when numeral.AsSpan().ContainsAny(",.") => tableMark.Value,
            (true, _) => DecimalMark.Point,
            (_, true) => DecimalMark.Comma,
            _ => (DecimalMark?)null,
        };
        return mark switch
        {
            null => text,
            DecimalMark.Comma => numeral.Replace(".", "").Replace(',', '.'),
            DecimalMark.Point => numeral.Replace(",", ""),
            _ => numeral.Contains(',') ? null : numeral,
        };
    }

    private static string Unspaced(string numeral) => GroupSpace().Replace(numeral.Replace('\u2212', '-'), "");

    [GeneratedRegex(@"(?<=[0-9])[ \u00A0\u202F'](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex GroupSpace();

    [GeneratedRegex(@"^[-+]?([0-9]*|[1-9][0-9]{0,2}(,[0-9]{3})+)(\.[0-9]*)?([eE][-+]?[0-9]+)?$")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"^[-+]?([0-9]*|[1-9][0-9]{0,2}(\.[0-9]{3})+)(,[0-9]*)?([eE][-+]?[0-9]+)?$")]
    private static partial Regex WithComma();
}
