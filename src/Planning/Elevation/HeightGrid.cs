using Fleet.Planning.Geometry;

namespace Fleet.Planning.Elevation;

/// <summary>A window of a map's samples on the plane, small enough for the map's projection to be linear across it.</summary>
[GenerateSerializer, Immutable, Alias("height-grid")]
internal sealed class HeightGrid
{
    /// <summary>Stands for a sample that the map has no height for.</summary>
    public const float Void = float.NaN;

    /// <summary>Stands for a sample beyond the map's edge.</summary>
    public const float OffMap = float.NegativeInfinity;

    /// <summary>The file to name if a place is in a void.</summary>
    [Id(0)]
    public required string File { get; init; }

    /// <summary>The place of the first sample.</summary>
    [Id(1)]
    public required Point Corner { get; init; }

    /// <summary>How many columns a metre east and a metre north each move by.</summary>
    [Id(2)]
    public required Point ColumnsPerM { get; init; }

    /// <summary>How many rows a metre east and a metre north each move by.</summary>
    [Id(3)]
    public required Point RowsPerM { get; init; }

    [Id(4)]
    public required int ColumnCount { get; init; }

    /// <summary>The heights above sea level, row after row. There are at least two rows and two columns.</summary>
    [Id(5)]
    public required float[] HeightsM { get; init; }

    /// <summary>
    /// Interpolates between the four samples around a place in the window. It gives <see cref="Void"/> if one of them is a
    /// void, and <see cref="OffMap"/> if the nearest is off the map: a map ends half a cell beyond its outer samples.
    /// </summary>
    public double ElevationM(Point place)
    {
        var column = ColumnsPerM.Dot(place - Corner);
        var row = RowsPerM.Dot(place - Corner);
        var left = Math.Clamp((int)column, 0, ColumnCount - 2);
        var top = Math.Clamp((int)row, 0, (HeightsM.Length / ColumnCount) - 2);
        var rightShare = Math.Clamp(column - left, 0, 1);
        var bottomShare = Math.Clamp(row - top, 0, 1);
        var first = (top * ColumnCount) + left;
        var nearest = first + (rightShare < 0.5 ? 0 : 1) + (bottomShare < 0.5 ? 0 : ColumnCount);
        if (HeightsM[nearest] == OffMap)
        {
            return OffMap;
        }

        var totalM = 0.0;
        var totalWeight = 0.0;
        Add(HeightsM[first], (1 - rightShare) * (1 - bottomShare));
        Add(HeightsM[first + 1], rightShare * (1 - bottomShare));
        Add(HeightsM[first + ColumnCount], (1 - rightShare) * bottomShare);
        Add(HeightsM[first + ColumnCount + 1], rightShare * bottomShare);
        return totalM / totalWeight;

        void Add(float heightM, double weight)
        {
            if (weight > 0 && heightM != OffMap)
            {
                totalM += weight * heightM;
                totalWeight += weight;
            }
        }
    }
}
