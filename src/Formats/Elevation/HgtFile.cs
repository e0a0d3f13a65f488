using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using Fleet.Formats.Elevation.Projections;
using Fleet.Formats.Input;

namespace Fleet.Formats.Elevation;

/// <summary>
/// An SRTM tile: one square degree of big-endian 16-bit heights in metres, from the north-west corner, with samples on all four
/// edges. It has no header. Its name gives the south-west corner, and its size gives the spacing.
/// </summary>
internal sealed partial class HgtFile : ElevationFile
{
    // Three arc seconds, one, and one with every second column left out, as it is beyond 50° of latitude.
    private static readonly (int Columns, int Rows)[] Shapes = [(1201, 1201), (3601, 3601), (1801, 3601)];

    private readonly Func<Stream, Stream> _unpack;

    private HgtFile(TerrainSource source, SampleGrid grid, (int Columns, int Rows) shape, Func<Stream, Stream> unpack)
        : base(source, "SRTM", grid, shape.Columns, shape.Rows) => _unpack = unpack;

    /// <summary>Finds the tile that a file is, plain or gzipped, or the tiles that a zip file holds.</summary>
    public static IEnumerable<HgtFile> Open(TerrainSource source, Stream stored)
    {
        switch (FileSignature.Of(stored))
        {
            case FileContainer.Zip:
                return InZip(source, stored);
            case FileContainer.Gzip when ShapeOf(stored.Length) is null:
                return [Tile(source, source.Path, GzipLength(stored), Gunzip)];
            default:
                return [Tile(source, source.Path, stored.Length, plain => plain)];
        }
    }

    protected override void ReadBlocks(Stream stored, IReadOnlyList<SampleWindow> windows)
    {
        var blocks = BlocksUnder(windows, ColumnCount, blockRows: 1);
        if (blocks.Count == 0)
        {
            return;
        }

        using var content = _unpack(stored);
        var bytes = new byte[ColumnCount * sizeof(short)];
        var nextRow = 0;
        foreach (var block in blocks)
        {
            SkipTo(block.Index);
            content.ReadExactly(bytes);
            nextRow++;

            // A void is -32768, which a window knows to be no height.
            block.Fill((column, _) => BinaryPrimitives.ReadInt16BigEndian(bytes.AsSpan(column * sizeof(short))));
        }

        // A packed file's checksum is checked on reading its end.
        SkipTo(RowCount);
        if (content.Read(bytes, 0, 1) > 0)
        {
            throw new InvalidDataException();
        }

        void SkipTo(int row)
        {
            if (content.CanSeek)
            {
                content.Position = (long)row * bytes.Length;
                nextRow = row;
            }

            for (; nextRow < row; nextRow++)
            {
                content.ReadExactly(bytes);
            }
        }
    }

    private static HgtFile[] InZip(TerrainSource source, Stream stored)
    {
        using var archive = new ZipArchive(stored, ZipArchiveMode.Read, leaveOpen: true);
        var entries = archive.Entries
            .Where(entry => entry.Name.EndsWith(".hgt", StringComparison.OrdinalIgnoreCase) && !entry.Name.StartsWith('.'))
            .ToArray();
        if (entries.Length is 0 or > Limits.TerrainFiles)
        {
            throw source.File.Location.Expected(
                $"1 to {Limits.TerrainFiles:N0} .hgt tiles in the zip file",
                $"{entries.Length:N0}. Unpack a zipped GeoTIFF first");
        }

        return [.. entries.Select(entry => Tile(source, entry.Name, entry.Length, Unzipper(entry.FullName.Replace('\\', '/'))))];

        static Func<Stream, Stream> Unzipper(string entryPath) =>
            packed => ZipPart.Find(packed, path => path == entryPath) ?? throw new InvalidDataException();
    }

    private static GZipStream Gunzip(Stream packed) => new(packed, CompressionMode.Decompress);

    // A gzip file ends with its unpacked size.
    private static long GzipLength(Stream stored)
    {
        Span<byte> end = stackalloc byte[sizeof(uint)];
        stored.Position = Math.Max(0, stored.Length - end.Length);
        stored.ReadExactly(end);
        return BinaryPrimitives.ReadUInt32LittleEndian(end);
    }

    private static (int Columns, int Rows)? ShapeOf(long byteCount) =>
        Shapes.Where(shape => shape.Columns * shape.Rows * sizeof(short) == byteCount).Cast<(int, int)?>().FirstOrDefault();

    private static HgtFile Tile(TerrainSource source, string path, long byteCount, Func<Stream, Stream> unpack)
    {
        var at = source.File.Location;
        var name = path.Split('/', '\\')[^1];
        if (ShapeOf(byteCount) is not { } shape)
        {
            throw name.Contains(".hgt", StringComparison.OrdinalIgnoreCase)
                ? at.Expected("an SRTM tile of 1201 or 3601 rows", $"{byteCount:N0} bytes in {Wording.Quote(name)}")
                : at.Expected("a GeoTIFF or an SRTM .hgt tile", "another kind of file. Convert it with gdal_translate");
        }

        var corner = CornerName().Match(name);
        if (!corner.Success)
        {
            throw at.Expected("an SRTM tile that is named for its south-west corner, as N57E011.hgt is", Wording.Quote(name));
        }

        var south = DegreesOf(corner.Groups["lat"].Value);
        var west = DegreesOf(corner.Groups["lon"].Value);
        var grid = new SampleGrid(
            MapSystem.Wgs84, (west, south + 1),
            ColumnStep: (1.0 / (shape.Columns - 1), 0),
            RowStep: (0, -1.0 / (shape.Rows - 1)));
        return new HgtFile(source, grid, shape, unpack);
    }

    private static int DegreesOf(string text) =>
        int.Parse(text[1..], CultureInfo.InvariantCulture) * (char.ToUpperInvariant(text[0]) is 'S' or 'W' ? -1 : 1);

    [GeneratedRegex("(?<lat>[NS][0-8][0-9])_?(?<lon>[EW][01][0-9]{2})(?![0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex CornerName();
}
