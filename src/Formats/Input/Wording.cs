using System.Text;

namespace Fleet.Formats.Input;

/// <summary>The phrases that messages about input share.</summary>
internal static class Wording
{
    private const int MaxQuotedCharacters = 60;

    // Leaving off a name's unit is one slip however long the unit, so it ranks between one edit and two.
    private const double MissingSuffixDistance = 1.5;

    /// <summary>Puts a user's text in quotes, cut short and with nothing in it that a terminal would act on.</summary>
    public static string Quote(string text)
    {
        var shown = text.Length > MaxQuotedCharacters ? text[..MaxQuotedCharacters] + "…" : text;
        return $"\"{Printable(shown)}\"";
    }

    /// <summary>Puts "?" for each control character, and each that breaks a line or turns the direction of the text.</summary>
    public static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Select(character => IsPrintable(character) ? character : new Rune('?')));

    /// <summary>Lists names as "a, b or c".</summary>
    public static string OneOf(IEnumerable<string> names) => names.ToArray() switch
    {
        [] => "none at all",
        [var only] => only,
        [.. var others, var last] => $"{string.Join(", ", others)} or {last}",
    };

    /// <summary>Writes a count with its noun, as in "1 row" or "2,000 rows".</summary>
    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count:N0} {noun}s";

    /// <summary>Says that a name is none of the known ones, suggests the nearest if one is near, and lists them.</summary>
    /// <param name="what">The kind of name, such as "field" or "policy".</param>
    public static string Unknown(string what, string name, IReadOnlyCollection<string> known)
    {
        var nearest = NearestName(name, known);
        var suggestion = nearest.Length > 0 ? $" Did you mean \"{nearest}\"?" : "";
        return $"unknown {what} {Quote(name)}.{suggestion} Expected {OneOf(known)}.";
    }

    private static bool IsPrintable(Rune character)
    {
        var isSeparatorOrDirectionMark = character.Value is (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069);
        return !Rune.IsControl(character) && !isSeparatorOrDirectionMark;
    }

    // Returns the first of the nearest known names, or "" if none is within two edits or half the name's length.
    private static string NearestName(string name, IReadOnlyCollection<string> known)
    {
        var typed = name[..Math.Min(name.Length, MaxQuotedCharacters)];
        var nearest = "";
        var minDistance = Math.Max(2, typed.Length / 2.0);
        foreach (var candidate in known)
        {
            double distance = EditDistance(typed.ToLowerInvariant(), candidate.ToLowerInvariant());
            if (typed.Length >= 2 && candidate.StartsWith(typed, StringComparison.OrdinalIgnoreCase))
            {
                distance = Math.Min(distance, MissingSuffixDistance);
            }

            if (distance < minDistance || (distance == minDistance && nearest.Length == 0))
            {
                minDistance = distance;
                nearest = candidate;
            }
        }

        return nearest;
    }

    // The Levenshtein distance. Only one row of its table is kept, and is overwritten from left to right.
    private static int EditDistance(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (var letter in from)
        {
            var diagonal = row[0];
            row[0]++;
            for (var column = 1; column <= to.Length; column++)
            {
                var above = row[column];
                var byInsertionOrDeletion = Math.Min(above, row[column - 1]) + 1;
                var bySubstitution = diagonal + (letter == to[column - 1] ? 0 : 1);
                row[column] = Math.Min(byInsertionOrDeletion, bySubstitution);
                diagonal = above;
            }
        }

        return row[^1];
    }
}
