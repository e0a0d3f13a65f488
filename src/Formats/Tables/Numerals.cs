using System.Buffers;
using System.Text.RegularExpressions;

namespace Fleet.Formats.Tables;

/// <summary>What separates a number's whole part from its decimals.</summary>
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

/// <summary>Reads numbers as spreadsheets write them, with a decimal comma or with groups of thousands.</summary>
internal static partial class Numerals
{
    private static readonly SearchValues<char> PlainCharacters = SearchValues.Create("-0123456789.");

    /// <summary>Returns the decimal mark that a numeral proves, or none if it can be read in both ways or in neither.</summary>
    public static MarksSeen MarkOf(string text)
    {
        if (!text.AsSpan().ContainsAny(',', '.'))
        {
            return MarksSeen.None;
        }

        var numeral = WithoutGroupSpaces(text);
        return (WithPoint().IsMatch(numeral), WithComma().IsMatch(numeral)) switch
        {
            (true, false) => MarksSeen.Point,
            (false, true) => MarksSeen.Comma,
            _ => MarksSeen.None,
        };
    }

    /// <summary>
    /// Returns a numeral with a decimal point and no groups, or null if it can be read in two ways. Text that is no numeral
    /// comes back unchanged.
    /// </summary>
    public static string? ToInvariant(string text)
    {
        // Most cells need no regular expression.
        var mayEndInGroup = text is [.., '.', _, _, _];
        if (!mayEndInGroup && !text.AsSpan().ContainsAnyExcept(PlainCharacters))
        {
            return text;
        }

        var numeral = WithoutGroupSpaces(text);
        return (WithPoint().IsMatch(numeral), WithComma().IsMatch(numeral)) switch
        {
            (true, true) when numeral.AsSpan().ContainsAny(',', '.') => null,
            (true, _) => ToInvariant(numeral, MarksSeen.Point),
            (_, true) => ToInvariant(numeral, MarksSeen.Comma),
            _ => text,
        };
    }

    /// <summary>
    /// Reads a numeral such as 1,234 or 1.234 by the marks seen elsewhere, or returns null if they do not settle it. Where no
    /// mark was seen, a point is taken as decimal and a comma stays in doubt.
    /// </summary>
    public static string? ToInvariant(string text, MarksSeen marks) => marks switch
    {
        MarksSeen.Comma => WithoutGroupSpaces(text).Replace(".", "").Replace(',', '.'),
        MarksSeen.Point => WithoutGroupSpaces(text).Replace(",", ""),
        MarksSeen.None when !text.Contains(',') => WithoutGroupSpaces(text),
        _ => null,
    };

    /// <summary>Whether a cell holds a number or a time, and so cannot be a header.</summary>
    public static bool IsNumberOrTime(string text)
    {
        if (!text.Any(char.IsAsciiDigit))
        {
            return false;
        }

        var numeral = WithoutGroupSpaces(text);
        return WithPoint().IsMatch(numeral) || WithComma().IsMatch(numeral) || Time().IsMatch(text);
    }

    // Removes the spaces or apostrophes between groups of thousands, and makes a typographic minus sign a plain one.
    private static string WithoutGroupSpaces(string numeral)
    {
        if (!numeral.AsSpan().ContainsAnyExcept(PlainCharacters))
        {
            return numeral;
        }

        return GroupSpace().Replace(numeral.Replace('\u2212', '-'), "");
    }

    [GeneratedRegex(@"^[0-9]{1,8}[-/.:T][0-9][-+0-9/.:TZ]*([ ,]+[0-9][-+0-9.,: APMUTCZ]*)?$")]
    private static partial Regex Time();

    [GeneratedRegex(@"(?<=[0-9])[ \u00A0\u202F'](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex GroupSpace();

    [GeneratedRegex(@"^[-+]?([0-9]*|[1-9][0-9]{0,2}(,[0-9]{3})+)(\.[0-9]*)?([eE][-+]?[0-9]+)?$")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"^[-+]?([0-9]*|[1-9][0-9]{0,2}(\.[0-9]{3})+)(,[0-9]*)?([eE][-+]?[0-9]+)?$")]
    private static partial Regex WithComma();
}
