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

/// <summary>The decimal marks that some numbers are known to have.</summary>
[Flags]
internal enum MarksSeen
{
    None = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>Numbers as spreadsheets write them, with a decimal comma or with groups of thousands.</summary>
internal static partial class Numerals
{
    private static readonly SearchValues<char> PlainCharacters = SearchValues.Create("-0123456789.");

    /// <summary>The mark of a numeral that can be read in only one way.</summary>
    public static MarksSeen MarkOf(string text) => !text.AsSpan().ContainsAny(',', '.') ? MarksSeen.None
        : Unspaced(text) is var numeral && WithPoint().IsMatch(numeral) == WithComma().IsMatch(numeral) ? MarksSeen.None
        : WithPoint().IsMatch(numeral) ? MarksSeen.Point
        : MarksSeen.Comma;

    /// <summary>
    /// A numeral with a decimal point and no groups, or null if it can be read in two ways. Other text comes back unchanged.
    /// </summary>
    public static string? Plain(string text)
    {
        if (text is not [.., '.', _, _, _] && !text.AsSpan().ContainsAnyExcept(PlainCharacters))
        {
            return text;
        }

        var numeral = Unspaced(text);
        return (WithPoint().IsMatch(numeral), WithComma().IsMatch(numeral)) switch
        {
            (true, true) when numeral.AsSpan().ContainsAny(',', '.') => null,
            (true, _) => Settled(numeral, MarksSeen.Point),
            (_, true) => Settled(numeral, MarksSeen.Comma),
            _ => text,
        };
    }

    /// <summary>Reads 1,234 or 1.234 by the marks seen elsewhere. With none, only a point can be taken for decimal.</summary>
    public static string? Settled(string text, MarksSeen marks) => marks switch
    {
        MarksSeen.Comma => Unspaced(text).Replace(".", "").Replace(',', '.'),
        MarksSeen.Point => Unspaced(text).Replace(",", ""),
        MarksSeen.None when !text.Contains(',') => Unspaced(text),
        _ => null,
    };

    /// <summary>Whether a cell is data, as no header would be.</summary>
    public static bool IsNumberOrTime(string text) => text.Any(char.IsAsciiDigit)
        && (WithPoint().IsMatch(Unspaced(text)) || WithComma().IsMatch(Unspaced(text)) || Time().IsMatch(text));

    [GeneratedRegex(@"^[0-9]{1,8}[-/.:T][0-9][-+0-9/.:TZ]*([ ,]+[0-9][-+0-9.,: APMUTCZ]*)?$")]
    private static partial Regex Time();

    private static string Unspaced(string numeral) => numeral.AsSpan().ContainsAnyExcept(PlainCharacters)
        ? GroupSpace().Replace(numeral.Replace('\u2212', '-'), "")
        : numeral;

    [GeneratedRegex(@"(?<=[0-9])[ \u00A0\u202F'](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex GroupSpace();

    [GeneratedRegex(@"^[-+]?([0-9]*|[1-9][0-9]{0,2}(,[0-9]{3})+)(\.[0-9]*)?([eE][-+]?[0-9]+)?$")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"^[-+]?([0-9]*|[1-9][0-9]{0,2}(\.[0-9]{3})+)(,[0-9]*)?([eE][-+]?[0-9]+)?$")]
    private static partial Regex WithComma();
}
