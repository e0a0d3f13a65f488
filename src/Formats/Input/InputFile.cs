using System.IO.Compression;

namespace Fleet.Formats.Input;

internal enum FileSyntax
{
    Table,
    Json,
    Xml,
}

/// <summary>
/// The one way in for a user's file. It undoes gzip and KMZ, finds the encoding, and keeps to the limits on size.
/// Content decides all of that, never the file's name.
/// </summary>
internal sealed class InputFile(string name, Func<Stream> open, long mostBytes = Limits.StreamedBytes)
{
    private DetectedText? _survey;

    public Location Location { get; } = new(Wording.Printable(name));

    /// <summary>A workbook is a table, though it is not text.</summary>
    public bool IsWorkbook => Guarded(() =>
    {
        using var stored = open();
        return ZipPart.IsZip(stored) && ZipPart.Find(stored, path => path == "[Content_Types].xml") is not null;
    });

    public FileSyntax Syntax => IsWorkbook ? FileSyntax.Table : Survey(mostBytes).Syntax;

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
        var encoding = Survey(Math.Min(maxBytes, mostBytes)).Encoding;
        return Guarded(() => new StreamReader(
            Unpacked(open()), encoding, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 14));
    }

    /// <summary>A text from this file that will be used, unless it shows that the encoding was guessed wrong.</summary>
    public string Legible(string text, Location at) => Survey(mostBytes).IsGuessed && Mojibake.Find(text) is { } garbled
        ? throw at.Error($"the file is not valid UTF-8, and read as Windows-1252 it has {Wording.Quote(garbled)}. "
            + "It seems to be in another code page, or in a mix of two. Save it as UTF-8.")
        : text;

    public void RequireLegibleLines(string text)
    {
        var number = 0;
        foreach (var line in (Survey(mostBytes).IsGuessed ? text : "").AsSpan().EnumerateLines())
        {
            Legible(line.ToString(), Location with { Line = ++number });
        }
    }

    /// <summary>One of the files inside a workbook, or null if it has none of that name.</summary>
    public InputFile? Part(string path, long maxBytes) => Guarded(() =>
    {
        using var stored = open();
        return ZipPart.Find(stored, IsIt) is null
            ? null
            : new InputFile($"{name}: {path}", () => ZipPart.Find(open(), IsIt)!, Math.Min(maxBytes, mostBytes));

        bool IsIt(string other) => other.Equals(path, StringComparison.OrdinalIgnoreCase);
    });

    private DetectedText Survey(long maxBytes) => _survey ??= Guarded(() =>
    {
        using var stored = open();
        using var content = Unpacked(stored);
        return DetectedText.Of(content, stored, maxBytes, Location);
    });

    private Stream Unpacked(Stream stored)
    {
        if (!stored.CanSeek)
        {
            return stored as ZipPart ?? throw Location.Expected("a file that can be read twice", "a pipe");
        }

        var start = (stored.ReadByte(), stored.ReadByte(), stored.ReadByte(), stored.ReadByte());
        stored.Position = 0;
        return start switch
        {
            (0x1F, 0x8B, _, _) => new GZipStream(stored, CompressionMode.Decompress),
            (0xD0, 0xCF, 0x11, 0xE0) => throw Location.Expected(
                "text or an .xlsx workbook", "an old .xls one, or one with a password. Save it as a plain .xlsx, or as CSV"),
            _ when ZipPart.IsZip(stored) =>
                ZipPart.Find(stored, path => path.EndsWith(".kml", StringComparison.OrdinalIgnoreCase))
                ?? throw Location.Expected(
                    "text, an .xlsx table or a .kmz route", "another zip file. Unpack it, or save a spreadsheet as .xlsx"),
            _ => stored,
        };
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException)
        {
            throw Location.Expected("a whole gzip or zip file", "one that is damaged or cut short");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Location.Error($"cannot be read. {failure.Message}");
        }
    }
}
