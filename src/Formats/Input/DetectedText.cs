using System.Text;
using System.Text.RegularExpressions;

namespace Fleet.Formats.Input;

/// <summary>A file's syntax and encoding, from one pass over its bytes that also enforces the limits on size.</summary>
/// <param name="IsGuessed">Whether Windows-1252 was assumed, as the file is not valid UTF-8 and declares nothing else.</param>
internal sealed partial record DetectedText(FileSyntax Syntax, Encoding Encoding, bool IsGuessed)
{
    private const int BlockBytes = 1 << 15;
    private const int Windows1252 = 1252;

    // A character that began in the block before is completed in this one, so a block can decode to a little more.
    private const int BlockCharacters = BlockBytes + 4;

    /// <summary>Reads <paramref name="content"/> to its end. Throws if it is binary, or over a limit on size.</summary>
    /// <param name="stored">The stream that <paramref name="content"/> is unpacked from, or the same stream.</param>
    public static DetectedText Of(Stream content, Stream stored, long maxBytes, Location at)
    {
        var block = new byte[BlockBytes];
        var blockLength = content.ReadAtLeast(block, block.Length, throwOnEndOfStream: false);
        var wideEncoding = WideEncodingOf(block.AsSpan(0, blockLength), at);
        var unicodeEncoding = wideEncoding ?? Encoding.UTF8;
        var start = unicodeEncoding.GetString(block, 0, blockLength).TrimStart('\uFEFF').TrimStart();
        var syntax = SyntaxOf(start);
        if (syntax == FileSyntax.Json)
        {
            maxBytes = Math.Min(maxBytes, Limits.JsonBytes);
        }

        var strictUtf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true).GetDecoder();
        var characters = new char[BlockCharacters];
        var isUnicode = true;
        long readBytes = 0;
        while (blockLength > 0)
        {
            readBytes += blockLength;
            RequireSize(content, stored, readBytes, maxBytes, at);
            if (isUnicode && wideEncoding is null)
            {
                isUnicode = CanDecode(strictUtf8, block.AsSpan(0, blockLength), characters);
            }

            blockLength = content.Read(block);
        }

        if (isUnicode)
        {
            return new DetectedText(syntax, unicodeEncoding, IsGuessed: false);
        }

        if (DeclaredEncodingOf(start) is { } declared)
        {
            return new DetectedText(syntax, declared, IsGuessed: false);
        }

        return new DetectedText(syntax, CodePagesEncodingProvider.Instance.GetEncoding(Windows1252)!, IsGuessed: true);
    }

    private static FileSyntax SyntaxOf(string start)
    {
        if (XmlStart().IsMatch(start))
        {
            return FileSyntax.Xml;
        }

        return JsonStart().IsMatch(start) ? FileSyntax.Json : FileSyntax.Table;
    }

    // Recognises UTF-32 and UTF-16 by a byte-order mark, and UTF-16 also by its zero bytes. Returns null for any other text,
    // in which a zero byte is an error.
    private static Encoding? WideEncodingOf(ReadOnlySpan<byte> start, Location at)
    {
        switch (start)
        {
            case [0xFF, 0xFE, 0, 0, ..]:
                return Encoding.UTF32;
            case [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..]:
                return Encoding.Unicode;
            case [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..]:
                return Encoding.BigEndianUnicode;
        }

        var zeroIndex = start.IndexOf((byte)0);
        if (zeroIndex >= 0)
        {
            var line = 1 + start[..zeroIndex].Count((byte)'\n');
            throw (at with { Line = line }).Expected("text", "a zero byte (NUL), as in a binary file");
        }

        return null;
    }

    // Returns the code page that an XML declaration names, or null if there is none.
    private static Encoding? DeclaredEncodingOf(string start)
    {
        var declaration = XmlEncoding().Match(start);
        return declaration.Success ? CodePagesEncodingProvider.Instance.GetEncoding(declaration.Groups[1].Value) : null;
    }

    private static void RequireSize(Stream content, Stream stored, long readBytes, long maxBytes, Location at)
    {
        // A zip entry and a plain file know their sizes in advance. A gzip stream can only be counted as it is read.
        var (unpackedBytes, packedBytes) = content switch
        {
            ZipPart part => (Math.Max(readBytes, part.Length), part.PackedBytes),
            { CanSeek: true } => (content.Length, content.Length),
            _ => (readBytes, stored.Position),
        };
        if (unpackedBytes > maxBytes)
        {
            throw at.Expected($"at most {maxBytes >> 20:N0} MiB, unpacked", "more");
        }

        if (unpackedBytes > Limits.AnyExpansionBytes && unpackedBytes / Limits.Expansion > packedBytes)
        {
            throw at.Expected(
                $"a packed file that grows at most {Limits.Expansion} times", "one that grows more. Unpack it first");
        }
    }

    private static bool CanDecode(Decoder decoder, ReadOnlySpan<byte> bytes, Span<char> characters)
    {
        try
        {
            decoder.GetChars(bytes, characters, flush: false);
            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }

    // A "<", unless it opens a table's first header, as in "<TIME>,".
    [GeneratedRegex(@"^<(?![^<>\s]*>[,;|])")]
    private static partial Regex XmlStart();

    // An object, a comment or an array, but not a table's title such as "[Sites]".
    [GeneratedRegex(@"^(\{|/[/*]|\[\s*[-\[\]{""0-9/])")]
    private static partial Regex JsonStart();

    [GeneratedRegex("""^<\?xml[^>]{0,100}encoding\s*=\s*["']([-\w]{1,40})""")]
    private static partial Regex XmlEncoding();
}
