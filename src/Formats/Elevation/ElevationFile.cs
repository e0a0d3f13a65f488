using Fleet.Formats.Elevation.GeoTiff;
using Fleet.Formats.Input;

namespace Fleet.Formats.Elevation;

/// <summary>A file of terrain, and its path as the scenario would write it.</summary>
internal sealed record TerrainSource(string Path, InputFile File)
{
    public string Name { get; } = Wording.Printable(Path);
}

/// <summary>A map of heights whose header has been read. It holds no samples, and keeps no file open.</summary>
internal abstract class ElevationFile(TerrainSource source, string format, SampleGrid grid, int columnCount, int rowCount)
{
    public TerrainSource Source { get; } = source;

    public string Format { get; } = format;

    public SampleGrid Grid { get; } = grid;

    public int ColumnCount { get; } = columnCount;

    public int RowCount { get; } = rowCount;

    /// <summary>The column and row of its first sample, as the windows that it fills count them.</summary>
    public (int Column, int Row) Offset { get; set; }

    /// <summary>A reason to doubt that the file holds heights, or null.</summary>
    public virtual string? Doubt => null;

    /// <summary>Reads the headers in a file. Its content decides the format, and a zip file may hold several maps.</summary>
    /// <param name="chosenUnitM">The unit of its heights, if the scenario gives one.</param>
    public static ElevationFile[] Open(TerrainSource source, double? chosenUnitM) => Read<ElevationFile[]>(source, stored =>
    {
        Span<byte> start = stackalloc byte[4];
        stored.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        stored.Position = 0;
        return TiffDirectory.IsTiff(start) ? [GeoTiffFile.Open(source, stored, chosenUnitM)] : [.. HgtFile.Open(source, stored)];
    });

    /// <summary>Copies its samples into the windows that they lie in.</summary>
    public void Fill(IReadOnlyList<SampleWindow> windows) => Read(Source, stored =>
    {
        ReadBlocks(stored, windows);
        return true;
    });

    /// <summary>Decodes and fills each of <see cref="BlocksUnder"/> the windows.</summary>
    /// <exception cref="InvalidDataException">The file is damaged or cut short.</exception>
    protected abstract void ReadBlocks(Stream stored, IReadOnlyList<SampleWindow> windows);

    /// <summary>Cuts the map into blocks of one size, and returns those that a window needs, row after row.</summary>
    protected IReadOnlyCollection<Block> BlocksUnder(IReadOnlyList<SampleWindow> windows, int blockColumns, int blockRows)
    {
        var blocksAcross = (ColumnCount + blockColumns - 1) / blockColumns;
        var blocks = new SortedDictionary<int, Block>();
        foreach (var window in windows)
        {
            var left = Math.Max(window.Left - Offset.Column, 0);
            var top = Math.Max(window.Top - Offset.Row, 0);
            var right = Math.Min(window.Left - Offset.Column + window.ColumnCount, ColumnCount) - 1;
            var bottom = Math.Min(window.Top - Offset.Row + window.RowCount, RowCount) - 1;
            if (left > right || top > bottom)
            {
                continue;
            }

            for (var down = top / blockRows; down <= bottom / blockRows; down++)
            {
                for (var across = left / blockColumns; across <= right / blockColumns; across++)
                {
                    BlockAt(across, down).Windows.Add(window);
                }
            }
        }

        return blocks.Values;

        Block BlockAt(int across, int down)
        {
            var index = (down * blocksAcross) + across;
            if (!blocks.TryGetValue(index, out var block))
            {
                block = new Block(
                    index,
                    Source.Name,
                    Left: Offset.Column + (across * blockColumns),
                    Top: Offset.Row + (down * blockRows),
                    ColumnCount: Math.Min(blockColumns, ColumnCount - (across * blockColumns)),
                    RowCount: Math.Min(blockRows, RowCount - (down * blockRows)));
                blocks[index] = block;
            }

            return block;
        }
    }

    // Opens the file for one read, and turns a failure of the disk or of decoding into an error that names the file.
    private static T Read<T>(TerrainSource source, Func<Stream, T> read)
    {
        var at = source.File.Location;
        try
        {
            using var stored = source.File.OpenRaw();
            return stored.CanSeek ? read(stored) : throw at.Expected("a file that can be read twice", "a pipe");
        }
        catch (Exception failure) when (failure is InvalidDataException or EndOfStreamException)
        {
            throw at.Expected("a whole terrain file", "one that is damaged or cut short");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw at.Error($"cannot be read. {failure.Message}");
        }
    }

    /// <summary>A part of the map that is decoded at once, placed as the windows count.</summary>
    protected sealed record Block(int Index, string File, int Left, int Top, int ColumnCount, int RowCount)
    {
        public List<SampleWindow> Windows { get; } = [];

        /// <param name="heightAt">Gives the height in metres, or NaN, at a column and row of the block.</param>
        public void Fill(Func<int, int, double> heightAt)
        {
            foreach (var window in Windows)
            {
                var endColumn = Math.Min(Left + ColumnCount, window.Left + window.ColumnCount);
                var endRow = Math.Min(Top + RowCount, window.Top + window.RowCount);
                for (var row = Math.Max(Top, window.Top); row < endRow; row++)
                {
                    for (var column = Math.Max(Left, window.Left); column < endColumn; column++)
                    {
                        window.Set(column, row, heightAt(column - Left, row - Top), File);
                    }
                }
            }
        }
    }
}
