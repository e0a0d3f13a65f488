using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Fleet.Formats.Input;

namespace Fleet.Gateway.Resources;

/// <summary>Ids go into paths and grain keys, so they keep to a small alphabet.</summary>
internal static partial class Ids
{
    private const int MaxTextLength = 200;

    public static string New() => RandomNumberGenerator.GetHexString(20, lowercase: true);

    public static bool IsValid(string id) => Pattern().IsMatch(id);

    /// <exception cref="InputException">The id is not valid.</exception>
    public static string Checked(string id, Location at)
    {
        if (!IsValid(id))
        {
            throw at.Expected(
                "1 to 64 letters, digits, dots, dashes or underscores, starting with a letter or digit", Wording.Quote(id));
        }

        return id;
    }

    /// <summary>Checks free text that is stored and shown: a name, or a caller's idempotency key.</summary>
    public static string CheckedText(string text, Location at)
    {
        if (text.Length > MaxTextLength || text.Any(char.IsControl))
        {
            throw at.Expected($"at most {MaxTextLength} characters, none of them a control character", Wording.Quote(text));
        }

        return text;
    }

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9._-]{0,63}\z")]
    private static partial Regex Pattern();
}
