using System.Text;

namespace Fleet.Formats.Elevation.GeoTiff;

/// <summary>The numbers of the TIFF tags that are read.</summary>
internal enum Tag
{
    SubfileType = 254,
    Width = 256,
    Height = 257,
    BitsPerSample = 258,
    Compression = 259,
    Photometric = 262,
    Orientation = 274,
    BandCount = 277,
    RowsPerStrip = 278,
    Predictor = 317,
    TileWidth = 322,
    TileHeight = 323,
    SampleFormat = 339,
    PixelScale = 33550,
    TiePoints = 33922,
    Transformation = 34264,
    GeoKeys = 34735,
    GeoNumbers = 34736,
    GeoText = 34737,
    GdalMetadata = 42112,
    GdalNoData = 42113,
}

/// <summary>
/// The tags of one image of a TIFF or BigTIFF file. LibTiff takes memory for whatever sizes a file claims, so they are read and
/// checked here before it sees the file.
/// </summary>
internal sealed class TiffDirectory
{
    private const int MaxTagCount = 1000;
    private const long MaxTotalTagBytes = 128 << 20;
    private const int MaxReadTagBytes = 4 << 20;

    private readonly Stream _stream;

    // The size of a count or an offset: 4 bytes, or 8 in BigTIFF.
    private readonly int _wordBytes;
    private readonly Dictionary<Tag, Entry> _entries = [];
    private readonly long _nextOffset;

    private TiffDirectory(Stream stream, bool isBigEndian, int wordBytes, long? offset)
    {
        _stream = stream;
        IsBigEndian = isBigEndian;
        _wordBytes = wordBytes;

        // The header ends with the offset of the first image.
        var start = offset ?? (long)UnsignedAt(wordBytes, wordBytes);
        var countBytes = wordBytes == 8 ? 8 : 2;
        var tagCount = UnsignedAt(start, countBytes);
        Require(tagCount <= MaxTagCount);

        var position = start + countBytes;
        var totalBytes = 0L;
        for (var index = 0; index < (int)tagCount; index++)
        {
            var entry = EntryAt(position);
            totalBytes += entry.ByteCount;
            Require(totalBytes <= MaxTotalTagBytes && _entries.TryAdd((Tag)UnsignedAt(position, 2), entry));
            position += 4 + (2 * wordBytes);
        }

        _nextOffset = (long)UnsignedAt(position, wordBytes);
    }

    public bool IsBigEndian { get; }

    public bool IsBigTiff => _wordBytes == 8;

    public static bool IsTiff(ReadOnlySpan<byte> start) => start is [0x49, 0x49, 42 or 43, 0] or [0x4D, 0x4D, 0, 42 or 43];

    /// <summary>Reads the first image's directory. Its tags can be read for as long as the stream is open.</summary>
    /// <exception cref="InvalidDataException">The file is damaged or cut short. So it is for every other member.</exception>
    public static TiffDirectory First(Stream stream)
    {
        Span<byte> start = stackalloc byte[4];
        stream.Position = 0;
        stream.ReadExactly(start);
        return new TiffDirectory(stream, isBigEndian: start[0] == 0x4D, wordBytes: start.Contains((byte)43) ? 8 : 4, null);
    }

    public TiffDirectory? Next() => _nextOffset == 0 ? null : new TiffDirectory(_stream, IsBigEndian, _wordBytes, _nextOffset);

    /// <summary>A tag's first value, or null if the image does not have the tag.</summary>
    public long? Integer(Tag tag) => Numbers(tag) is [var first, ..] ? (long)first : null;

    /// <summary>A tag's values, or none if the image does not have the tag.</summary>
    public double[] Numbers(Tag tag)
    {
        if (!_entries.TryGetValue(tag, out var entry))
        {
            return [];
        }

        Require(entry.ByteCount <= MaxReadTagBytes);
        var size = SizeOf(entry.Type);
        var numbers = new double[entry.ByteCount / size];
        for (var index = 0; index < numbers.Length; index++)
        {
            var bits = UnsignedAt(entry.Offset + (index * size), size);
            numbers[index] = entry.Type switch
            {
                FieldType.Float => BitConverter.UInt32BitsToSingle((uint)bits),
                FieldType.Double => BitConverter.UInt64BitsToDouble(bits),
                FieldType.Byte or FieldType.Short or FieldType.Long or FieldType.Long8 => bits,
                _ => throw new InvalidDataException(),
            };
        }

        return numbers;
    }

    /// <summary>A tag's text, with one character for each byte, or "" if the image does not have the tag.</summary>
    public string Text(Tag tag)
    {
        if (!_entries.TryGetValue(tag, out var entry))
        {
            return "";
        }

        Require(entry.ByteCount <= MaxReadTagBytes);
        var bytes = new byte[entry.ByteCount];
        _stream.Position = entry.Offset;
        _stream.ReadExactly(bytes);
        return Encoding.Latin1.GetString(bytes).TrimEnd('\0');
    }

    private static void Require(bool isSound)
    {
        if (!isSound)
        {
            throw new InvalidDataException();
        }
    }

    // Types that have no name here are only ever skipped: signed integers, fractions and offsets.
    private static int SizeOf(FieldType type) => (int)type switch
    {
        3 or 8 => 2,
        4 or 9 or 11 or 13 => 4,
        5 or 10 or 12 or 16 or 17 or 18 => 8,
        _ => 1,
    };

    // An entry is a tag, a type, a count, and then the values if they fit in a word, or else their offset.
    private Entry EntryAt(long position)
    {
        var type = (FieldType)UnsignedAt(position + 2, 2);
        var count = UnsignedAt(position + 4, _wordBytes);
        Require(count <= MaxTotalTagBytes);

        var byteCount = (long)count * SizeOf(type);
        var valuePosition = position + 4 + _wordBytes;
        var offset = byteCount <= _wordBytes ? valuePosition : (long)UnsignedAt(valuePosition, _wordBytes);
        Require(offset >= 0 && offset <= _stream.Length - byteCount);
        return new Entry(type, offset, byteCount);
    }

    private ulong UnsignedAt(long position, int size)
    {
        Require(position >= 0 && position <= _stream.Length - size);
        _stream.Position = position;
        var value = 0UL;
        for (var index = 0; index < size; index++)
        {
            var shift = 8 * (IsBigEndian ? size - 1 - index : index);
            value |= (ulong)(byte)_stream.ReadByte() << shift;
        }

        return value;
    }

    private enum FieldType
    {
        Byte = 1,
        Short = 3,
        Long = 4,
        Float = 11,
        Double = 12,
        Long8 = 16,
    }

    private readonly record struct Entry(FieldType Type, long Offset, long ByteCount);
}
