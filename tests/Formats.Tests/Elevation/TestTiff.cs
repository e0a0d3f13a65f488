using System.IO.Compression;
using System.Text;
using Fleet.Formats.Elevation.GeoTiff;

namespace Fleet.Formats.Tests.Elevation;

/// <summary>Writes a small GeoTIFF. By default it has 40 by 40 cells of 30 m in UTM zone 17, centred on 35° N, 81° W.</summary>
internal sealed record TestTiff
{
    public const double CentreEastingM = 500_000;
    public const double CentreNorthingM = 3_873_043.0645;

    private const int HeaderBytes = 8;

    /// <summary>The stored value at a column and row.</summary>
    public Func<int, int, double> Sample { get; init; } = (column, row) => 100 + column + (2 * row);

    public int Side { get; init; } = 40;

    public bool IsFloat { get; init; }

    public bool IsBigEndian { get; init; }

    public bool IsDeflated { get; init; }

    /// <summary>Whether integer samples are stored as differences along each row.</summary>
    public bool HasPredictor { get; init; }

    /// <summary>Whether it has tiles of 16 by 16 cells, and not strips of 16 rows.</summary>
    public bool IsTiled { get; init; }

    /// <summary>The index of a strip or tile that is stored as bytes that cannot be inflated.</summary>
    public int? DamagedBlock { get; init; }

    public (double X, double Y) Corner { get; init; } = (CentreEastingM - 600, CentreNorthingM + 600);

    public double CellSize { get; init; } = 30;

    /// <summary>Each is an int code or a double.</summary>
    public Dictionary<GeoKey, object> Keys { get; init; } = Projected(32617);

    /// <summary>Tags to add or replace. Each is a string, or an array of ushort, uint or double.</summary>
    public Dictionary<Tag, object> Tags { get; init; } = [];

    public static Dictionary<GeoKey, object> Projected(int code) =>
        new() { [GeoKey.ModelType] = 1, [GeoKey.ProjectedSystem] = code };

    public TestTiff With(GeoKey key, object value) => this with { Keys = new(Keys) { [key] = value } };

    public TestTiff With(Tag tag, object value) => this with { Tags = new(Tags) { [tag] = value } };

    public byte[] ToBytes()
    {
        var blockColumns = IsTiled ? 16 : Side;
        var blocks = (
            from top in Enumerable.Range(0, (Side + 15) / 16)
            from left in Enumerable.Range(0, (Side + blockColumns - 1) / blockColumns)
            select Block(left * blockColumns, top * 16, blockColumns, IsTiled ? 16 : Math.Min(16, Side - (top * 16))))
            .Select((block, index) => index == DamagedBlock ? [1, 2, 3] : block)
            .ToArray();
        List<byte> body = [.. blocks.SelectMany(block => block)];
        var tags = AllTags(blocks);
        List<byte> directory = [.. Bytes((ushort)tags.Count)];
        foreach (var (tag, value) in tags.OrderBy(tag => tag.Key))
        {
            var (type, count, bytes) = Field(value);
            directory.AddRange([.. Bytes((ushort)tag), .. Bytes((ushort)type), .. Bytes((uint)count)]);
            var offset = (uint)(HeaderBytes + body.Count);
            directory.AddRange(bytes.Length <= 4 ? [.. bytes, .. new byte[4 - bytes.Length]] : Bytes(offset));
            body.AddRange(bytes.Length <= 4 ? [] : bytes);
        }

        var order = IsBigEndian ? "MM"u8 : "II"u8;
        return [.. order, .. Bytes((ushort)42), .. Bytes((uint)(HeaderBytes + body.Count)), .. body, .. directory, 0, 0, 0, 0];
    }

    private Dictionary<Tag, object> AllTags(byte[][] blocks)
    {
        var numbers = new List<double>();
        List<ushort> keys = [1, 1, 0, (ushort)Keys.Count];
        foreach (var (key, value) in Keys.OrderBy(key => key.Key))
        {
            keys.AddRange(value is int code
                ? [(ushort)key, 0, 1, (ushort)code]
                : [(ushort)key, (ushort)Tag.GeoNumbers, 1, (ushort)numbers.Count]);
            numbers.Add(value as double? ?? 0);
        }

        var offsets = blocks.Select((_, index) => (uint)(HeaderBytes + blocks.Take(index).Sum(block => block.Length)));
        var tags = new Dictionary<Tag, object>
        {
            [Tag.Width] = new[] { (uint)Side },
            [Tag.Height] = new[] { (uint)Side },
            [Tag.BitsPerSample] = Short(IsFloat ? 32 : 16),
            [Tag.SampleFormat] = Short(IsFloat ? 3 : 2),
            [Tag.Compression] = Short(IsDeflated ? 8 : 1),
            [Tag.Predictor] = Short(HasPredictor ? 2 : 1),
            [Tag.Photometric] = Short(1),
            [IsTiled ? Tag.TileHeight : Tag.RowsPerStrip] = Short(16),
            [IsTiled ? Tag.TileWidth : Tag.BandCount] = Short(IsTiled ? 16 : 1),
            [(Tag)(IsTiled ? 324 : 273)] = offsets.ToArray(),
            [(Tag)(IsTiled ? 325 : 279)] = blocks.Select(block => (uint)block.Length).ToArray(),
            [Tag.PixelScale] = new[] { CellSize, CellSize, 0 },
            [Tag.TiePoints] = new[] { 0, 0, 0, Corner.X, Corner.Y, 0 },
            [Tag.GeoKeys] = keys.ToArray(),
            [Tag.GeoNumbers] = numbers.ToArray(),
        };
        return tags.Where(tag => !Tags.ContainsKey(tag.Key)).Concat(Tags).ToDictionary();

        static ushort[] Short(int value) => [(ushort)value];
    }

    private byte[] Block(int left, int top, int columnCount, int rowCount)
    {
        var samples =
            from row in Enumerable.Range(top, rowCount)
            from column in Enumerable.Range(left, columnCount)
            let stored = Sample(column, row) - (HasPredictor && column > left ? Sample(column - 1, row) : 0)
            select IsFloat ? Bytes(BitConverter.SingleToUInt32Bits((float)stored)) : Bytes((ushort)(short)stored);
        byte[] plain = [.. samples.SelectMany(bytes => bytes)];
        if (!IsDeflated)
        {
            return plain;
        }

        var packed = new MemoryStream();
        using (var deflate = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            deflate.Write(plain);
        }

        return packed.ToArray();
    }

    private (int Type, int Count, byte[] Bytes) Field(object value) => value switch
    {
        string text => (2, text.Length + 1, Encoding.ASCII.GetBytes(text + "\0")),
        ushort[] shorts => (3, shorts.Length, [.. shorts.SelectMany(Bytes)]),
        uint[] longs => (4, longs.Length, [.. longs.SelectMany(Bytes)]),
        _ => (12, ((double[])value).Length, [.. ((double[])value).SelectMany(number => InOrder(BitConverter.GetBytes(number)))]),
    };

    private byte[] Bytes(ushort value) => InOrder(BitConverter.GetBytes(value));

    private byte[] Bytes(uint value) => InOrder(BitConverter.GetBytes(value));

    private byte[] InOrder(byte[] bytes) => IsBigEndian == BitConverter.IsLittleEndian ? [.. Enumerable.Reverse(bytes)] : bytes;
}
