using System.Numerics;
using System.Runtime.CompilerServices;

namespace Fleet.Planning.Offload.Clients;

/// <summary>
/// The columns or the rows of a <see cref="ClientGrid"/>. A place outside the area counts as in the nearest square, which
/// never makes two places seem farther apart.
/// </summary>
internal readonly struct GridAxis(double startM, double lengthM, double sideM)
{
    // Gaps are understated by this share of a square, so that rounding never makes a search skip a square that it needs.
    private const double MarginSquares = 1e-6;

    private readonly double _squaresPerM = 1 / sideM;

    /// <summary>How many squares lie along the axis.</summary>
    public int Count { get; } = (int)Math.Ceiling(lengthM / sideM);

    /// <summary>The cell that lies so many cells along a row, or the nearer end of the row.</summary>
    public static int CellAt(double cells, int count) =>
        double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(cells, 0), count - 1));

    /// <summary>The square that holds a coordinate, from 0 to <see cref="Count"/> − 1.</summary>
    public int SquareOf(double placeM) => CellAt((placeM - startM) * _squaresPerM, Count);

    /// <summary>The vector twin of <see cref="SquareOf"/>. It gives whole numbers, held in doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> SquaresOf(Vector<double> placesM)
    {
        var squares = (placesM - new Vector<double>(startM)) * _squaresPerM;
        return Vector.Floor(Vector.ClampNative(squares, Vector<double>.Zero, new Vector<double>(Count - 1)));
    }

    /// <summary>
    /// A lower bound on the squared distance, along this axis, from a coordinate to a square. The squares at the border reach
    /// outward without end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SquaredGapM2(double placeM, int square)
    {
        var offsetM = placeM - startM;
        var beforeM = square > 0 ? (square * sideM) - offsetM : 0;
        var beyondM = square < Count - 1 ? offsetM - ((square + 1) * sideM) : 0;
        var gapM = double.MaxNative(double.MaxNative(beforeM, beyondM) - (MarginSquares * sideM), 0);
        return gapM * gapM;
    }
}
