using System.Text.RegularExpressions;

namespace Fleet.Formats.Tables;

/// <summary>Recognises a header that names a field's quantity in another unit. Fleet converts none.</summary>
internal static partial class Units
{
    private static readonly string[] Others =
    [
        "km", "cm", "mm", "ft", "feet", "mi", "miles", "nm", "ms", "min", "minutes", "h", "hours", "kmh", "kph", "mph", "kn",
        "kt", "knots", "b", "bytes", "kb", "mb", "gb", "kbps", "kw", "kwh", "mah", "ma", "mv",
    ];

    public static bool IsInAnother(string header, string field) =>
        Header.Key(Unit().Replace(field, "")) is var quantity && Header.Key(header) is var key && key != Header.Key(field)
        && key.StartsWith(quantity, StringComparison.Ordinal) && Others.Contains(key[quantity.Length..]);

    [GeneratedRegex("(M|S|Mps|[KM]B|MBps|Wh?|V|A)$")]
    private static partial Regex Unit();
}
