using Fleet.Planning.Elevation;

namespace Fleet.Formats.Elevation;

/// <summary>A rectangle of a grid's samples, which the files on that grid fill in.</summary>
internal sealed class SampleWindow
{
    /// <summary>The largest column or row, either way. Sums of two stay within an int.</summary>
    public const int MaxIndex = 1 << 29;

    // No land is outside these. A sample that is stands for a void, whether or not its file says so.
    private const double MinHeightM = -500;
    private const double MaxHeightM = 9000;

    public SampleWindow(int left, int top, int columnCount, int rowCount)
    {
        Left = left;
        Top = top;
        ColumnCount = columnCount;
        RowCount = rowCount;
        HeightsM = new float[columnCount * rowCount];
        Array.Fill(HeightsM, HeightGrid.OffMap);
    }

    public int Left { get; }

    public int Top { get; }

    public int ColumnCount { get; }

    public int RowCount { get; }

    public float[] HeightsM { get; }

    /// <summary>The first file that gave it a void.</summary>
    public string? FileOfVoid { get; private set; }

    /// <summary>The most by which two files have differed about a sample.</summary>
    public double ConflictM { get; private set; }

    /// <summary>Takes a file's height for a column and row of the grid. Of two heights it keeps the higher.</summary>
    public void Set(int column, int row, double heightM, string file)
    {
        ref var heldM = ref HeightsM[((row - Top) * ColumnCount) + column - Left];
        var isVoid = heightM is not (>= MinHeightM and <= MaxHeightM);
        if (!float.IsFinite(heldM))
        {
            heldM = isVoid ? HeightGrid.Void : (float)heightM;
            FileOfVoid ??= isVoid ? file : null;
        }
        else if (!isVoid)
        {
            ConflictM = Math.Max(ConflictM, Math.Abs(heightM - heldM));
            heldM = Math.Max(heldM, (float)heightM);
        }
    }
}
