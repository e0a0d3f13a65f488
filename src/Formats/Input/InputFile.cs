using System.IO.Compression;
using System.Text;

namespace Fleet.Formats.Input;

internal enum FileSyntax
{
    Table,
    Json,
    Xml,
}

/// <summary>
/// The one way in for a user's file. It undoes gzip, and reads UTF-8, UTF-16 and Windows-1252 with or without a
/// byte-order mark. Content decides all of that, never the file's name.
/// </summary>
internal sealed class InputFile(string name, Func<Stream> open, long mostBytes = Limits.StreamedBytes)
{
    private static readonly Encoding StrictUtf8 = new UTF8Encoding(
        encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true);

    private Encoding? _encoding;

    public Location Location { get; } = new(Wording.Printable(name));

    public FileSyntax Syntax
    {
        get
        {
            using var text = OpenText();
            while (text.Peek() >= 0 && char.IsWhiteSpace((char)text.Peek()))
            {
                text.Read();
            }

            return text.Peek() switch { '<' => FileSyntax.Xml, '{' or '[' or '/' => FileSyntax.Json, _ => FileSyntax.Table };
        }
    }

    /// <param name="namedAt">Where the path was given, if in another file.</param>
    public static InputFile FromDisk(string path, Location? namedAt = null)
    {
        var problem = Directory.Exists(path) ? "a folder" : File.Exists(path) ? null : "no such file";
        return problem is null ? new InputFile(path, () => File.OpenRead(path))
            : namedAt is { } at ? throw at.Expected($"a file at {Wording.Printable(path)}", problem)
            : throw new Location(Wording.Printable(path)).Expected("a file", problem);
    }

    public static InputFile FromBytes(string name, byte[] content) =>
        new(name, () => new MemoryStream(content, writable: false), Limits.UploadedBytes);

    /// <summary>The file as it is stored, to send it elsewhere.</summary>
    public Stream OpenRaw() => open();

    /// <summary>
    /// The first call reads the file through, so a damaged or oversized one is refused before any of it is used.
    /// </summary>
    public TextReader OpenText(long maxBytes = Limits.StreamedBytes)
    {
        try
        {
            _encoding ??= DetectEncoding(Math.Min(maxBytes, mostBytes));
            return new StreamReader(OpenBytes(), _encoding, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);
        }
        catch (InvalidDataException)
        {
            throw Location.Expected("a whole gzip file", "one that is damaged or cut short");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Location.Error($"cannot be read. {failure.Message}");
        }
    }

    private Stream OpenBytes()
    {
        var stream = open();
        if (!stream.CanSeek)
        {
            stream.Dispose();
            throw Location.Expected("a file that can be read twice", "a pipe");
        }

        var gzipped = stream.ReadByte() == 0x1F && stream.ReadByte() == 0x8B;
        stream.Position = 0;
        return gzipped ? new GZipStream(stream, CompressionMode.Decompress) : stream;
    }

    private Encoding DetectEncoding(long maxBytes)
    {
        using var stream = OpenBytes();
        var (bytes, letters, utf8) = (new byte[1 << 16], new char[(1 << 16) + 4], StrictUtf8.GetDecoder());
        var count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        var encoding = bytes.AsSpan(0, count) switch
        {
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            var start when start.Contains((byte)0) => throw Location.Expected("text", "a binary file"),
            _ => StrictUtf8,
        };
        for (long total = count; count > 0; total += count = stream.Read(bytes))
        {
            if (Math.Max(total, stream.CanSeek ? stream.Length : 0) > maxBytes)
            {
                throw Location.Expected($"at most {maxBytes >> 20:N0} MiB, unpacked", "more");
            }

            if (encoding == StrictUtf8 && !Decodes(utf8, bytes.AsSpan(0, count), letters))
            {
                encoding = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
            }
        }

        return encoding == StrictUtf8 ? Encoding.UTF8 : encoding;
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
}
