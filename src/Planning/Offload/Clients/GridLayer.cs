using System.Runtime.CompilerServices;

namespace Fleet.Planning.Offload.Clients;

/// <summary>
/// One layer of a <see cref="ClientGrid"/>: the head of each square's chain of clients. While a layer has so few clients that
/// they are quicker to visit than the empty squares between them, it also keeps them in a list.
/// </summary>
internal sealed class GridLayer
{
    /// <summary>Ends a chain.</summary>
    public const int NoClient = -1;

    private readonly int[] _sparseClients;
    private int _count;

    public GridLayer(int squares)
    {
        _sparseClients = new int[2 * (int)Math.Sqrt(squares)];
        Heads = new int[squares];
        Array.Fill(Heads, NoClient);
    }

    /// <summary>The index of the first client in each square, row by row.</summary>
    public int[] Heads { get; }

    public bool IsSparse => _count <= _sparseClients.Length;

    /// <summary>All the layer's clients. It may be read only while <see cref="IsSparse"/>.</summary>
    public ReadOnlySpan<int> SparseClients => _sparseClients.AsSpan(0, _count);

    public void Clear()
    {
        if (_count > 0)
        {
            Array.Fill(Heads, NoClient);
            _count = 0;
        }
    }

    /// <summary>Makes a client the head of a square's chain.</summary>
    /// <returns>The head before it, or <see cref="NoClient"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Push(int square, int index)
    {
        if (_count < _sparseClients.Length)
        {
            _sparseClients[_count] = index;
        }

        _count++;
        var previousHead = Heads[square];
        Heads[square] = index;
        return previousHead;
    }
}
