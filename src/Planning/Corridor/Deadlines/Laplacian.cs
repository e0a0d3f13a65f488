// Solves for the potentials of a sparse network whose vertex 0 is grounded. Vertices are eliminated in order of least
// degree, which takes linear time on the ladder that a corridor makes. Each pivot is the sum of the weights that remain,
// never a difference (Grassmann, Taksar and Heyman 1985), so the factors stay accurate when the weights span the thirty
// orders of magnitude that an interior-point method ends with. A general Cholesky factorisation breaks down there.

namespace Fleet.Planning.Corridor.Deadlines;

/// <summary>
/// A weighted graph Laplacian with fixed edges. For each set of weights, <see cref="Clear"/> it, <see cref="Add"/> them, and
/// <see cref="Factor"/> it. Then <see cref="Solve"/> as often as needed.
/// </summary>
internal sealed class Laplacian
{
    // Everything is indexed by rank, the place in the order of elimination. The ground comes last and is never eliminated.
    private readonly int[] _ranks;

    // A link joins a rank to a later one. The links of a rank run from its entry here up to the next rank's, sorted by
    // neighbour, and the last of them goes to the ground.
    private readonly int[] _firstLink;
    private readonly int[] _neighbours;
    private readonly int[] _linkOfEdge;
    private readonly double[] _weights;
    private readonly double[] _pivots;
    private readonly double[] _values;

    public Laplacian(int vertexCount, List<(int From, int To)> edges)
    {
        var eliminated = EliminationOrder.Find(vertexCount, edges);
        _ranks = new int[vertexCount];
        _ranks[0] = vertexCount - 1;
        for (var rank = 0; rank < eliminated.Count; rank++)
        {
            _ranks[eliminated[rank].Vertex] = rank;
        }

        _firstLink = new int[vertexCount];
        _neighbours = new int[eliminated.Sum(vertex => vertex.Neighbours.Count + 1)];
        for (var rank = 0; rank < eliminated.Count; rank++)
        {
            var link = _firstLink[rank];
            foreach (var neighbour in eliminated[rank].Neighbours)
            {
                _neighbours[link] = _ranks[neighbour];
                link++;
            }

            _neighbours[link] = _ranks[0];
            _firstLink[rank + 1] = link + 1;
            Array.Sort(_neighbours, _firstLink[rank], _firstLink[rank + 1] - _firstLink[rank]);
        }

        _linkOfEdge = [.. edges.Select(edge => FindLink(_ranks[edge.From], _ranks[edge.To]))];
        _weights = new double[_neighbours.Length];
        _pivots = new double[vertexCount - 1];
        _values = new double[vertexCount];
    }

    public void Clear() => Array.Clear(_weights);

    /// <summary>Adds weight to an edge, given by its index in the constructor's list.</summary>
    public void Add(int edge, double weight) => _weights[_linkOfEdge[edge]] += weight;

    /// <summary>Eliminates each vertex in order, replacing its links with links between each pair of its neighbours.</summary>
    public void Factor()
    {
        for (var rank = 0; rank < _pivots.Length; rank++)
        {
            var first = _firstLink[rank];
            var end = _firstLink[rank + 1];
            var pivot = 0.0;
            for (var link = first; link < end; link++)
            {
                pivot += _weights[link];
            }

            _pivots[rank] = pivot;
            for (var link = first; link < end - 1; link++)
            {
                var share = _weights[link] / pivot;
                var target = _firstLink[_neighbours[link]];
                for (var other = link + 1; other < end; other++)
                {
                    while (_neighbours[target] != _neighbours[other])
                    {
                        target++;
                    }

                    _weights[target] += share * _weights[other];
                }
            }
        }
    }

    /// <summary>Replaces the flow into each vertex with the vertex's potential.</summary>
    public void Solve(double[] flows)
    {
        for (var vertex = 0; vertex < flows.Length; vertex++)
        {
            _values[_ranks[vertex]] = flows[vertex];
        }

        // Forward substitution passes each vertex's flow on to its later neighbours.
        for (var rank = 0; rank < _pivots.Length; rank++)
        {
            var share = _values[rank] / _pivots[rank];
            for (var link = _firstLink[rank]; link < _firstLink[rank + 1]; link++)
            {
                _values[_neighbours[link]] += share * _weights[link];
            }
        }

        // Back substitution starts from the ground, whose potential is 0.
        _values[^1] = 0;
        for (var rank = _pivots.Length - 1; rank >= 0; rank--)
        {
            var sum = _values[rank];
            for (var link = _firstLink[rank]; link < _firstLink[rank + 1]; link++)
            {
                sum += _weights[link] * _values[_neighbours[link]];
            }

            _values[rank] = sum / _pivots[rank];
        }

        for (var vertex = 0; vertex < flows.Length; vertex++)
        {
            flows[vertex] = _values[_ranks[vertex]];
        }
    }

    private int FindLink(int rank, int otherRank)
    {
        var earlier = Math.Min(rank, otherRank);
        var later = Math.Max(rank, otherRank);
        return Array.BinarySearch(_neighbours, _firstLink[earlier], _firstLink[earlier + 1] - _firstLink[earlier], later);
    }
}
