using System.Text;
using System.Text.RegularExpressions;

namespace Fleet.Formats.Input;

/// <summary>A file's syntax and encoding, from one pass over its bytes that also enforces the limits on size.</summary>
/// <param name="IsGuessed">Whether it is not valid UTF-8, and does not say what else it is.</param>
internal sealed partial record DetectedText(FileSyntax Syntax, Encoding Encoding, bool IsGuessed)
{
    private const int BlockBytes = 1 << 15, Windows1252 = 1252;

    /// <param name="stored">What <paramref name="content"/> is unpacked from, or the same stream.</param>
    public static DetectedText Of(Stream content, Stream stored, long maxBytes, Location at)
    {
        var (bytes, letters) = (new byte[BlockBytes], new char[BlockBytes + 4]);
        var count = content.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        var wide = WideEncoding(bytes.AsSpan(0, count), at);
        var start = (wide ?? Encoding.UTF8).GetString(bytes, 0, count).TrimStart('\uFEFF').TrimStart();
        var syntax = XmlStart().IsMatch(start) ? FileSyntax.Xml : JsonStart().IsMatch(start) ? FileSyntax.Json : FileSyntax.Table;
        maxBytes = syntax == FileSyntax.Json ? Math.Min(maxBytes, Limits.JsonBytes) : maxBytes;
        var (utf8, isValid) = (new UTF8Encoding(false, throwOnInvalidBytes: true).GetDecoder(), true);
        for (long total = count; count > 0; total += count = content.Read(bytes))
        {
            var (unpacked, packed) = content switch
            {
                ZipPart part => (Math.Max(total, part.Length), part.PackedBytes),
                { CanSeek: true } => (content.Length, content.Length),
                _ => (total, stored.Position),
            };
            RequireSize(unpacked, packed, maxBytes, at);
            isValid = isValid && (wide is not null || Decodes(utf8, bytes.AsSpan(0, count), letters));
        }

        return isValid ? new DetectedText(syntax, wide ?? Encoding.UTF8, IsGuessed: false)
            : Declared(start) is { } declared ? new DetectedText(syntax, declared, IsGuessed: false)
            : new DetectedText(syntax, CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!, IsGuessed: true);
    }

    private static Encoding? WideEncoding(ReadOnlySpan<byte> start, Location at) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ when start.IndexOf((byte)0) is >= 0 and var zero => throw (at with { Line = 1 + start[..zero].Count((byte)'\n') })
            .Expected("text", "a zero byte (NUL), as in a binary file"),
        _ => null,
    };

    private static Encoding? Declared(string start) => XmlEncoding().Match(start) is { Success: true } declaration
        ? CodePagesEncodingProvider.Instance.GetEncoding(declaration.Groups[1].Value)
        : null;

    private static void RequireSize(long unpacked, long packed, long maxBytes, Location at)
    {
        if (unpacked > maxBytes)
        {
            throw at.Expected($"at most {maxBytes >> 20:N0} MiB, unpacked", "more");
        }

        if (unpacked > Limits.AnyExpansionBytes && unpacked / Limits.Expansion > packed)
        {
            throw at.Expected(
                $"a packed file that grows at most {Limits.Expansion} times", "one that grows more. Unpack it first");
        }
    }

    private static bool Decodes(Decoder decoder, ReadOnlySpan<byte> bytes, Span<char> letters)
    {
        try
        {
            decoder.GetChars(bytes, letters, flush: false);
            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }

    // A table may begin with "<TIME>" or "[Sites]" too.
    [GeneratedRegex(@"^<(?![^<>\s]*>[,;|])")]
    private static partial Regex XmlStart();

    [GeneratedRegex(@"^(\{|/[/*]|\[\s*[-\[\]{""0-9/])")]
    private static partial Regex JsonStart();

    [GeneratedRegex("""^<\?xml[^>]{0,100}encoding\s*=\s*["']([-\w]{1,40})""")]
    private static partial Regex XmlEncoding();
}
