using System.Text.RegularExpressions;

namespace Fleet.Formats.Input;

/// <summary>
/// Any bytes can be read as Windows-1252. Text that was Cyrillic, Greek, Chinese, Japanese, Korean or UTF-8 then gives itself
/// away by what no Western language has.
/// </summary>
internal static partial class Mojibake
{
    private const string Accented = "[À-ÖØ-öø-ÿŠšŒœŽžŸ]";

    // Characters that are unassigned or hardly ever typed.
    private const string Rare = @"[\u0080-\u009Fƒˆ˜¤¦¨¬¯¸\uFFFD]";

    // UTF-8 for an accented letter, or for a dash or quote.
    private const string Utf8 = "[Â-ÅÐÑ][¡-¿€‚„…†‡‰Š‹Œ‘’•–—™š›œžŸ]|Ã[\u00A0“”]|â€";

    // A word, or much of one, without a plain letter. Nordic, German and French letters do come in such runs.
    private const string Run = $"(?<!{Accented})(?![äöüåæøßéèêëÄÖÜÅÆØÉÈÊË]+(?!{Accented}))"
        + $"({Accented}{{4}}|(?<![A-Za-z]){Accented}{{3}}(?![A-Za-z]))";

    // A sign inside a word, or in a run of four characters that are none of them plain.
    private const string Sign = $"{Accented}[¢£¥§±¶¹¼½¾×÷†‡‰]|[¢£¥§±¶¹¼½¾×÷†‡‰]{Accented}|[A-Za-z][£¥³¹¾¿][a-z]"
        + "|(?=[¡-ÿ]{0,3}[¡-¿×÷-[«»]])[¡-ÿ]{4}";

    /// <summary>The first garbled part with the text round it, or null if there is none.</summary>
    public static string? Find(string text) => Pattern().Match(text) is { Success: true } found
        ? text[Math.Max(0, found.Index - 10)..Math.Min(text.Length, found.Index + 20)].Trim()
        : null;

    [GeneratedRegex($"{Rare}|{Utf8}|{Run}|{Sign}")]
    private static partial Regex Pattern();
}
