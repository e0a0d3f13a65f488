using BitMiracle.LibTiff.Classic;
using Fleet.Formats.Input;

namespace Fleet.Formats.Elevation.GeoTiff;

/// <summary>A GeoTIFF of heights. Only the strips or tiles that are needed are decoded, one at a time.</summary>
internal sealed class GeoTiffFile : ElevationFile
{
    private const int PixelIsPoint = 2;

    // This bounds the time that a small file can take by unpacking to a great size.
    private const long MaxDecodedBytes = 16L << 30;

    private readonly TiffLayout _layout;
    private readonly HeightScale _scale;

    // LibTiff has one handler for the whole process, and the default one writes to the console.
    static GeoTiffFile() => Tiff.SetErrorHandler(new SilentHandler());

    private GeoTiffFile(TerrainSource source, SampleGrid grid, TiffLayout layout, HeightScale scale)
        : base(source, "GeoTIFF", grid, layout.ColumnCount, layout.RowCount)
    {
        _layout = layout;
        _scale = scale;
    }

    public override string? Doubt => _layout.SampleBytes == 1 && _scale.StepM == 1
        ? "its samples have 8 bits, as those of a shaded picture do. They are taken for heights in metres."
        : null;

    /// <param name="chosenUnitM">The unit of its heights, if the scenario gives one.</param>
    public static GeoTiffFile Open(TerrainSource source, Stream stored, double? chosenUnitM)
    {
        var at = source.File.Location;
        var directory = TiffDirectory.First(stored);
        var layout = TiffLayout.Read(directory, at);
        var keys = new GeoKeys(directory);
        var grid = ReadGrid(directory, keys, at);
        return new GeoTiffFile(source, grid, layout, HeightScale.Read(directory, keys, grid.System, chosenUnitM, at));
    }

    protected override void ReadBlocks(Stream stored, IReadOnlyList<SampleWindow> windows)
    {
        using var tiff = WithDataErrors(() => Tiff.ClientOpen(Source.Name, "r", stored, new TiffStream()))
            ?? throw new InvalidDataException();
        var isTiled = tiff.IsTiled();
        var blockColumns = isTiled ? tiff.GetField(TiffTag.TILEWIDTH)[0].ToInt() : ColumnCount;
        var blockRows = isTiled ? tiff.GetField(TiffTag.TILELENGTH)[0].ToInt() : RowsPerStrip(tiff);
        var blockBytes = (long)blockColumns * blockRows * _layout.SampleBytes;
        var blocks = BlocksUnder(windows, blockColumns, blockRows);
        if (blockBytes > TiffLayout.MaxBlockBytes || blockBytes * blocks.Count > MaxDecodedBytes)
        {
            throw Source.File.Location.Error($"its strips or tiles are too large to read in part. {TiffLayout.HowToRewrite}.");
        }

        var buffer = new byte[blockBytes];
        foreach (var block in blocks)
        {
            // A tile is padded to its full size, and the last strip is not.
            var byteCount = isTiled ? buffer.Length : block.RowCount * blockColumns * _layout.SampleBytes;
            var isStored = WithDataErrors(() => Decode(tiff, block.Index, buffer, byteCount, stored.Length));
            block.Fill((column, row) => isStored
                ? _scale.HeightM(_layout.SampleAt(buffer, ((row * blockColumns) + column) * _layout.SampleBytes))
                : double.NaN);
        }
    }

    private static SampleGrid ReadGrid(TiffDirectory directory, GeoKeys keys, Location at)
    {
        var system = new GeoTiffSystem(keys, at).Read();
        var cellSize = directory.Numbers(Tag.PixelScale);
        var grid = (cellSize, directory.Numbers(Tag.TiePoints), directory.Numbers(Tag.Transformation)) switch
        {
            ([> 0 and var width, > 0 and var height, ..], [var column, var row, _, var x, var y, _], _) =>
                new SampleGrid(system, (x, y), (width, 0), (0, -height)).From(-column, -row),
            (_, _, { Length: 16 } matrix) =>
                new SampleGrid(system, (matrix[3], matrix[7]), (matrix[0], matrix[4]), (matrix[1], matrix[5])),
            _ => null,
        };
        if (grid is not { IsSound: true })
        {
            throw at.Expected("the place and size of its cells", "none that can be used. Control points need gdalwarp first");
        }

        // The tags place the corner of a cell, unless the file says that they place its sample.
        return keys.Code(GeoKey.RasterType) == PixelIsPoint ? grid : grid.From(0.5, 0.5);
    }

    // Returns false for a block that a sparse file leaves out.
    private static bool Decode(Tiff tiff, int index, byte[] buffer, int byteCount, long fileBytes)
    {
        var storedBytes = tiff.GetField(TiffTag.STRIPBYTECOUNTS)[0].TolongArray()[index];
        if (storedBytes == 0)
        {
            return false;
        }

        if (storedBytes < 0 || storedBytes > Math.Min(fileBytes, 2L * TiffLayout.MaxBlockBytes))
        {
            throw new InvalidDataException();
        }

        var decodedBytes = tiff.IsTiled()
            ? tiff.ReadEncodedTile(index, buffer, 0, byteCount)
            : tiff.ReadEncodedStrip(index, buffer, 0, byteCount);
        return decodedBytes == byteCount ? true : throw new InvalidDataException();
    }

    // LibTiff meets damage with whatever exception it runs into.
    private static T WithDataErrors<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is not IOException)
        {
            throw new InvalidDataException(failure.Message, failure);
        }
    }

    // A count beyond the image, or one that overflows, means that the image is one strip.
    private int RowsPerStrip(Tiff tiff) =>
        tiff.GetFieldDefaulted(TiffTag.ROWSPERSTRIP)[0].ToInt() is > 0 and var count ? Math.Min(count, RowCount) : RowCount;

    private sealed class SilentHandler : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}
