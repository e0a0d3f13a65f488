using System.Text.RegularExpressions;

namespace Fleet.Formats.Tables;

/// <summary>Recognises a header that names a field's quantity in another unit. Fleet converts none.</summary>
internal static partial class Units
{
    private static readonly string[] UnitKeys =
    [
        "km", "cm", "mm", "ft", "feet", "mi", "miles", "nm", "ms", "min", "minutes", "h", "hours", "kmh", "kph", "mph", "kn",
        "kt", "knots", "b", "bytes", "kb", "mb", "gb", "kbps", "kw", "kwh", "mah", "ma", "mv",
    ];

    /// <summary>Whether a header is the field's quantity followed by another unit, as "Height (ft)" is for heightM.</summary>
    public static bool IsInAnotherUnit(string header, string field)
    {
        var headerKey = HeaderKey.Of(header);
        var quantityKey = HeaderKey.Of(UnitSuffix().Replace(field, ""));
        if (headerKey == HeaderKey.Of(field) || !headerKey.StartsWith(quantityKey, StringComparison.Ordinal))
        {
            return false;
        }

        return UnitKeys.Contains(headerKey[quantityKey.Length..]);
    }

    [GeneratedRegex("(M|S|Mps|[KM]B|MBps|Wh?|V|A)$")]
    private static partial Regex UnitSuffix();
}
