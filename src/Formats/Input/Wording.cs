using System.Text;

namespace Fleet.Formats.Input;

/// <summary>The phrases that messages about input share.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;

    /// <summary>A user's text, cut short and with nothing in it that a terminal would act on.</summary>
    public static string Quote(string text) => $"\"{Printable(text.Length > LongestQuote ? text[..LongestQuote] + "…" : text)}\"";

    /// <summary>Without control characters, or those that break a line or turn the direction of the text after it.</summary>
    public static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(letter =>
        Rune.IsControl(letter) || letter.Value is (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069)
            ? new Rune('?')
            : letter));

    public static string OneOf(IEnumerable<string> names) => names.ToArray() switch
    {
        [] => "none at all",
        [var only] => only,
        var all => $"{string.Join(", ", all[..^1])} or {all[^1]}",
    };

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    /// <summary>Says that a name is none of the known ones, suggests the nearest if one is near, and lists them.</summary>
    public static string Unknown(string what, string name, IReadOnlyCollection<string> known)
    {
        var (typed, nearest) = (name[..Math.Min(name.Length, LongestQuote)], "");
        var least = Math.Max(2, typed.Length / 2.0);
        foreach (var candidate in known)
        {
            // Leaving off the unit is one slip, however long the unit.
            var stem = typed.Length >= 2 && candidate.StartsWith(typed, StringComparison.OrdinalIgnoreCase);
            var edits = Math.Min(Edits(typed.ToLowerInvariant(), candidate.ToLowerInvariant()), stem ? 1.5 : double.MaxValue);
            if (edits < least || (edits == least && nearest.Length == 0))
            {
                (least, nearest) = (edits, candidate);
            }
        }

        return $"unknown {what} {Quote(name)}.{(nearest.Length > 0 ? $" Did you mean \"{nearest}\"?" : "")} Expected {OneOf(known)}.";
    }

    // Levenshtein distance, one row at a time.
    private static int Edits(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var at = 1; at <= to.Length; at++)
            {
                (row[at], diagonal) =
                    (Math.Min(Math.Min(row[at], row[at - 1]) + 1, diagonal + (letter == to[at - 1] ? 0 : 1)), row[at]);
            }
        }

        return row[^1];
    }
}
