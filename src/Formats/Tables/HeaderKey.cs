using Fleet.Formats.Input;

namespace Fleet.Formats.Tables;

/// <summary>The form in which headers are compared, so that "X (m)" matches the field xM.</summary>
internal static class HeaderKey
{
    /// <summary>Returns a header's letters and digits in lower case, or the header itself if it has none.</summary>
    public static string Of(string header)
    {
        var lettersAndDigits = string.Concat(Spelling.Normalize(header).Where(char.IsLetterOrDigit));
        return lettersAndDigits.Length > 0 ? lettersAndDigits.ToLowerInvariant() : header;
    }
}
