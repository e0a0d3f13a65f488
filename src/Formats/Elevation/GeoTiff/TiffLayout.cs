using Fleet.Formats.Input;

namespace Fleet.Formats.Elevation.GeoTiff;

/// <summary>The size of a TIFF image and the type of its samples, checked to be those of a map of heights.</summary>
/// <param name="SampleAt">Reads a sample from a decoded strip or tile, given its offset in bytes.</param>
internal sealed record TiffLayout(int ColumnCount, int RowCount, int SampleBytes, Func<byte[], int, double> SampleAt)
{
    public const string HowToRewrite = "Rewrite it with gdal_translate -co TILED=YES -co COMPRESS=DEFLATE";

    /// <summary>The size of a strip or tile, which is held in memory whole.</summary>
    public const int MaxBlockBytes = 128 << 20;

    private const int MaxSide = 1 << 24;
    private const int MaxBlockCount = 1 << 22;
    private const int MaxImageCount = 64;
    private const int Uncompressed = 1;
    private const int Palette = 3;
    private const int MaskFlag = 4;

    public static TiffLayout Read(TiffDirectory directory, Location at)
    {
        RequireOneBand(directory, at);
        RequireKnownCompression(directory, at);
        if (directory.Integer(Tag.Orientation) is { } orientation and not 1)
        {
            throw at.Expected("rows from the top and columns from the left", $"TIFF orientation {orientation}");
        }

        var columnCount = directory.Integer(Tag.Width) ?? 0;
        var rowCount = directory.Integer(Tag.Height) ?? 0;
        if (columnCount is < 1 or > MaxSide || rowCount is < 1 or > MaxSide)
        {
            throw at.Expected($"1 to {MaxSide:N0} columns and rows", $"{columnCount:N0} by {rowCount:N0}");
        }

        var bits = directory.Integer(Tag.BitsPerSample) ?? 1;
        var sampleAt = SampleReader(directory.Integer(Tag.SampleFormat) ?? 1, bits, at);
        var layout = new TiffLayout((int)columnCount, (int)rowCount, (int)bits / 8, sampleAt);
        layout.RequireBoundedBlocks(directory, at);
        return layout;
    }

    private static void RequireOneBand(TiffDirectory directory, Location at)
    {
        if (directory.Integer(Tag.BandCount) is { } bandCount and not 1)
        {
            throw at.Expected("one band of heights", $"{bandCount} bands. Take the heights with gdal_translate -b");
        }

        if (directory.Integer(Tag.Photometric) == Palette)
        {
            throw at.Expected("heights", "a picture with a palette");
        }

        // The other images are overviews, which are not needed, or masks, whose voids would be read as heights.
        var image = directory.Next();
        for (var count = 1; image is not null && count < MaxImageCount; count++)
        {
            if (((image.Integer(Tag.SubfileType) ?? 0) & MaskFlag) != 0)
            {
                throw at.Expected("voids marked by a nodata value", "a mask. Convert the file with gdalwarp -dstnodata -32768");
            }

            image = image.Next();
        }
    }

    private static void RequireKnownCompression(TiffDirectory directory, Location at)
    {
        var unknown = directory.Integer(Tag.Compression) switch
        {
            null or Uncompressed or 5 or 8 or 32946 or 32773 => null,
            6 or 7 => "JPEG",
            34887 => "LERC",
            34925 => "LZMA",
            50000 => "ZSTD",
            50001 => "WebP",
            var code => $"the compression numbered {code}",
        };
        if (unknown is not null)
        {
            throw at.Expected("LZW, Deflate, PackBits or no compression", $"{unknown}. {HowToRewrite}");
        }

        // LibTiff does not decode these, or writers disagree about them.
        var unreadable = directory.Integer(Tag.Predictor) switch
        {
            _ when directory is { IsBigEndian: true, IsBigTiff: true } => "a big-endian BigTIFF",
            2 when directory.Integer(Tag.BitsPerSample) == 64 => "64-bit samples with predictor 2",
            3 when directory.IsBigEndian => "big-endian samples with predictor 3",
            _ => null,
        };
        if (unreadable is not null)
        {
            throw at.Error($"Fleet cannot read {unreadable}. {HowToRewrite}.");
        }
    }

    private static Func<byte[], int, double> SampleReader(long format, long bits, Location at) => (format, bits) switch
    {
        (1, 8) => (bytes, offset) => bytes[offset],
        (1, 16) => (bytes, offset) => BitConverter.ToUInt16(bytes, offset),
        (1, 32) => (bytes, offset) => BitConverter.ToUInt32(bytes, offset),
        (2, 8) => (bytes, offset) => (sbyte)bytes[offset],
        (2, 16) => (bytes, offset) => BitConverter.ToInt16(bytes, offset),
        (2, 32) => (bytes, offset) => BitConverter.ToInt32(bytes, offset),
        (3, 16) => (bytes, offset) => (double)BitConverter.ToHalf(bytes, offset),
        (3, 32) => (bytes, offset) => BitConverter.ToSingle(bytes, offset),
        (3, 64) => BitConverter.ToDouble,
        _ => throw at.Expected(
            "integers of 8, 16 or 32 bits, or floats of 16, 32 or 64",
            $"{bits}-bit samples of TIFF format {format}. Convert the file with gdal_translate -ot Float32"),
    };

    private void RequireBoundedBlocks(TiffDirectory directory, Location at)
    {
        var tileColumns = directory.Integer(Tag.TileWidth);
        double blockColumns = tileColumns ?? ColumnCount;
        var stripRows = Math.Min(directory.Integer(Tag.RowsPerStrip) ?? RowCount, RowCount);
        double blockRows = directory.Integer(Tag.TileHeight) ?? stripRows;
        if (blockColumns < 1 || blockRows < 1 || (tileColumns is null) != (directory.Integer(Tag.TileHeight) is null))
        {
            throw new InvalidDataException();
        }

        // LibTiff cuts an image that is one uncompressed strip into small ones.
        var isCut = tileColumns is null && blockRows == RowCount && directory.Integer(Tag.Compression) is null or Uncompressed;
        var blockBytes = blockColumns * (isCut ? 1 : blockRows) * SampleBytes;
        var blockCount = Math.Ceiling(ColumnCount / blockColumns) * Math.Ceiling(RowCount / (isCut ? 1 : blockRows));
        if (blockBytes > MaxBlockBytes || blockCount > MaxBlockCount)
        {
            throw at.Expected(
                $"at most {MaxBlockCount:N0} strips or tiles of at most {MaxBlockBytes >> 20} MB each",
                $"{blockCount:N0} of {blockBytes / (1 << 20):#,0.###} MB. {HowToRewrite}");
        }
    }
}
