using System.IO.Compression;

namespace Fleet.Formats.Input;

/// <summary>The kind of content that a file has, which decides its parser.</summary>
internal enum FileSyntax
{
    Table,
    Json,
    Xml,
}

/// <summary>
/// A user's file. Every reader opens files through this class, which unpacks gzip and KMZ, finds the encoding, and enforces
/// the limits on size. The content decides all of that, never the file's name.
/// </summary>
/// <param name="open">Opens a new stream over the stored bytes each time it is called.</param>
/// <param name="maxFileBytes">The largest size allowed after unpacking.</param>
internal sealed class InputFile(string name, Func<Stream> open, long maxFileBytes = Limits.StreamedBytes)
{
    private const int ReadBufferBytes = 1 << 14;

    private DetectedText? _detected;

    public Location Location { get; } = new(Wording.Printable(name));

    /// <summary>Whether the file is an .xlsx workbook, which counts as a table although it is not text.</summary>
    public bool IsWorkbook => WithInputErrors(() =>
    {
        using var stored = open();
        return ZipPart.IsZip(stored) && ZipPart.Find(stored, path => path == "[Content_Types].xml") is not null;
    });

    public FileSyntax Syntax => IsWorkbook ? FileSyntax.Table : Detect(maxFileBytes).Syntax;

    /// <summary>Refers to a file on disk, or throws if there is no file at the path.</summary>
    /// <param name="namedAt">Where the path was given, if in another file.</param>
    public static InputFile FromDisk(string path, Location? namedAt = null)
    {
        if (File.Exists(path))
        {
            return new InputFile(path, () => File.OpenRead(path));
        }

        var found = Directory.Exists(path) ? "a folder" : "no such file";
        if (namedAt is { } at)
        {
            throw at.Expected($"a file at {Wording.Printable(path)}", found);
        }

        throw new Location(Wording.Printable(path)).Expected("a file", found);
    }

    /// <summary>Wraps a file that is in memory. The limit on uploads applies to it.</summary>
    public static InputFile FromBytes(string name, byte[] content) =>
        new(name, () => new MemoryStream(content, writable: false), Limits.UploadedBytes);

    /// <summary>Opens the file as it is stored, to send it elsewhere.</summary>
    public Stream OpenRaw() => open();

    /// <summary>
    /// Opens the file as unpacked and decoded text. The first call reads the whole file once, so that a damaged or oversized
    /// one is refused before any of it is used.
    /// </summary>
    public TextReader OpenText(long maxBytes = Limits.StreamedBytes)
    {
        var encoding = Detect(Math.Min(maxBytes, maxFileBytes)).Encoding;
        return WithInputErrors(
            () => new StreamReader(Unpack(open()), encoding, detectEncodingFromByteOrderMarks: true, ReadBufferBytes));
    }

    /// <summary>Throws if a text from this file shows that the file's encoding was guessed wrong.</summary>
    public void RequireLegible(string text, Location at)
    {
        if (Detect(maxFileBytes).IsGuessed && Mojibake.Find(text) is { } garbled)
        {
            throw at.Error($"the file is not valid UTF-8, and read as Windows-1252 it has {Wording.Quote(garbled)}. "
                + "It seems to be in another code page, or in a mix of two. Save it as UTF-8.");
        }
    }

    /// <summary>Applies <see cref="RequireLegible"/> to the file's whole text, so that an error names its line.</summary>
    public void RequireLegibleLines(string text)
    {
        if (!Detect(maxFileBytes).IsGuessed)
        {
            return;
        }

        var lineNumber = 0;
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            lineNumber++;
            RequireLegible(line.ToString(), Location with { Line = lineNumber });
        }
    }

    /// <summary>Returns one of the files inside a workbook, or null if it has none at that path.</summary>
    public InputFile? WorkbookPart(string path, long maxBytes) => WithInputErrors(() =>
    {
        using var stored = open();
        if (ZipPart.Find(stored, IsWanted) is null)
        {
            return null;
        }

        return new InputFile($"{name}: {path}", () => ZipPart.Find(open(), IsWanted)!, Math.Min(maxBytes, maxFileBytes));

        bool IsWanted(string entryPath) => entryPath.Equals(path, StringComparison.OrdinalIgnoreCase);
    });

    // The result is kept, so only the limit of the first call applies.
    private DetectedText Detect(long maxBytes)
    {
        _detected ??= WithInputErrors(() =>
        {
            using var stored = open();
            using var content = Unpack(stored);
            return DetectedText.Of(content, stored, maxBytes, Location);
        });
        return _detected;
    }

    // Returns the stream of the file's text: the content of a gzip file, the KML of a KMZ file, or else the stream itself.
    private Stream Unpack(Stream stored)
    {
        if (stored is ZipPart)
        {
            return stored;
        }

        if (!stored.CanSeek)
        {
            throw Location.Expected("a file that can be read twice", "a pipe");
        }

        switch (FileSignature.Of(stored))
        {
            case FileContainer.Gzip:
                return new GZipStream(stored, CompressionMode.Decompress);
            case FileContainer.CompoundFile:
                throw Location.Expected(
                    "text or an .xlsx workbook", "an old .xls one, or one with a password. Save it as a plain .xlsx, or as CSV");
            case FileContainer.Zip:
                var kml = ZipPart.Find(stored, path => path.EndsWith(".kml", StringComparison.OrdinalIgnoreCase));
                return kml ?? throw Location.Expected(
                    "text, an .xlsx table or a .kmz route", "another zip file. Unpack it, or save a spreadsheet as .xlsx");
            default:
                return stored;
        }
    }

    // Runs a read, and turns a failure of the disk or of unpacking into an InputException that names the file.
    private T WithInputErrors<T>(Func<T> read)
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
