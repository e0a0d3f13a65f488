using System.Text.RegularExpressions;

namespace Fleet.Formats.Input;

/// <summary>
/// Finds text that was wrongly decoded as Windows-1252. Any bytes can be read that way, but Cyrillic, Greek, Chinese, Japanese,
/// Korean or UTF-8 text then has sequences of characters that no Western language has.
/// </summary>
internal static partial class Mojibake
{
    private const int ExcerptCharactersBefore = 10;
    private const int ExcerptCharactersAfter = 20;

    private const string Accented = "[À-ÖØ-öø-ÿŠšŒœŽžŸ]";

    // Characters that are unassigned or hardly ever typed.
    private const string Rare = @"[\u0080-\u009Fƒˆ˜¤¦¨¬¯¸\uFFFD]";

    // The UTF-8 bytes for an accented letter, or for a dash or quote.
    private const string Utf8 = "[Â-ÅÐÑ][¡-¿€‚„…†‡‰Š‹Œ‘’•–—™š›œžŸ]|Ã[\u00A0“”]|â€";

    // A word, or much of one, without a plain letter. Runs of Nordic, German and French letters are real, and exempt.
    private const string AccentedRun = $"(?<!{Accented})(?![äöüåæøßéèêëÄÖÜÅÆØÉÈÊË]+(?!{Accented}))"
        + $"({Accented}{{4}}|(?<![A-Za-z]){Accented}{{3}}(?![A-Za-z]))";

    // A sign inside a word, or in a run of four characters that are none of them plain.
    private const string MisplacedSign =
        $"{Accented}[¢£¥§±¶¹¼½¾×÷†‡‰]|[¢£¥§±¶¹¼½¾×÷†‡‰]{Accented}|[A-Za-z][£¥³¹¾¿][a-z]"
        + "|(?=[¡-ÿ]{0,3}[¡-¿×÷-[«»]])[¡-ÿ]{4}";

    /// <summary>Returns the first garbled part with the text around it, or null if there is none.</summary>
    public static string? Find(string text)
    {
        var garbled = Pattern().Match(text);
        if (!garbled.Success)
        {
            return null;
        }

        var start = Math.Max(0, garbled.Index - ExcerptCharactersBefore);
        var end = Math.Min(text.Length, garbled.Index + ExcerptCharactersAfter);
        return text[start..end].Trim();
    }

    [GeneratedRegex($"{Rare}|{Utf8}|{AccentedRun}|{MisplacedSign}")]
    private static partial Regex Pattern();
}
