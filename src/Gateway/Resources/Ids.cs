using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Fleet.Formats.Input;

namespace Fleet.Gateway.Resources;

/// <summary>Ids go into paths and grain keys, so they keep to a small alphabet.</summary>
internal static partial class Ids
{
    private const int LongestName = 200;

    public static string New() => RandomNumberGenerator.GetHexString(20, lowercase: true);

    public static bool IsValid(string id) => Pattern().IsMatch(id);

    public static string Checked(string id, Location at) =>
        IsValid(id) ? id : throw at.Expected(
            "1 to 64 letters, digits, dots, dashes or underscores, starting with a letter or digit", Wording.Quote(id));

    /// <summary>Free text that is stored and shown: a name, or a caller's idempotency key.</summary>
    public static string CheckedText(string text, Location at) => text.Length <= LongestName && !text.Any(char.IsControl)
        ? text
        : throw at.Expected($"at most {LongestName} characters, none of them a control character", Wording.Quote(text));

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9._-]{0,63}\z")]
    private static partial Regex Pattern();
}
