// Solves for the potentials of a sparse network whose vertex 0 is grounded. Vertices are eliminated in order of least
// degree, which takes linear time on the ladder that a corridor makes. Each pivot is the sum of the weights that remain,
// never a difference (Grassmann, Taksar and Heyman 1985), so the factors stay accurate when the weights span the thirty
// orders of magnitude that an interior-point method ends with. A general Cholesky factorisation breaks down there.

namespace Fleet.Planning.Corridor.Deadlines;

internal sealed class Laplacian
{
    // Everything is indexed by rank, the place in the order of elimination. The ground comes last and is never eliminated.
    private readonly int[] _ranks;
    private readonly int[] _firstLink;
    private readonly int[] _neighbours;
    private readonly int[] _linkOfEdge;
    private readonly double[] _weights;
    private readonly double[] _pivots;
    private readonly double[] _values;

    public Laplacian(int vertexCount, List<(int From, int To)> edges)
    {
        var eliminated = Eliminate(vertexCount, edges);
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
            eliminated[rank].Neighbours.ForEach(neighbour => _neighbours[link++] = _ranks[neighbour]);
            _neighbours[link++] = _ranks[0];
            _firstLink[rank + 1] = link;
            Array.Sort(_neighbours, _firstLink[rank], link - _firstLink[rank]);
        }

        _linkOfEdge = [.. edges.Select(edge => Link(_ranks[edge.From], _ranks[edge.To]))];
        (_weights, _pivots, _values) = (new double[_neighbours.Length], new double[vertexCount - 1], new double[vertexCount]);
    }

    public void Clear() => Array.Clear(_weights);

    public void Add(int edge, double weight) => _weights[_linkOfEdge[edge]] += weight;

    public void Factor()
    {
        for (var rank = 0; rank < _pivots.Length; rank++)
        {
            var (first, end, pivot) = (_firstLink[rank], _firstLink[rank + 1], 0.0);
            for (var link = first; link < end; link++)
            {
                pivot += _weights[link];
            }

            _pivots[rank] = pivot;
            for (var link = first; link < end - 1; link++)
            {
                var (share, target) = (_weights[link] / pivot, _firstLink[_neighbours[link]]);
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

        for (var rank = 0; rank < _pivots.Length; rank++)
        {
            var share = _values[rank] / _pivots[rank];
            for (var link = _firstLink[rank]; link < _firstLink[rank + 1]; link++)
            {
                _values[_neighbours[link]] += share * _weights[link];
            }
        }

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

    // Each vertex but the ground, with the neighbours that it has when its turn comes.
    private static List<(int Vertex, List<int> Neighbours)> Eliminate(int vertexCount, List<(int From, int To)> edges)
    {
        var neighbours = Enumerable.Range(0, vertexCount).Select(_ => new List<int>()).ToArray();
        var links = edges.Select(edge => (Low: Math.Min(edge.From, edge.To), High: Math.Max(edge.From, edge.To))).Distinct();
        foreach (var (from, to) in links.Where(link => link.Low != 0))
        {
            neighbours[from].Add(to);
            neighbours[to].Add(from);
        }

        var eliminated = new List<(int, List<int>)>(vertexCount);
        var (isGone, seenBy) = (new bool[vertexCount], new int[vertexCount]);
        var queue = new PriorityQueue<int, long>(
            Enumerable.Range(1, vertexCount - 1).Select(vertex => (vertex, Priority(vertex))));
        var visit = 0;
        while (queue.TryDequeue(out var vertex, out var priority))
        {
            if (isGone[vertex] || priority != Priority(vertex))
            {
                continue;
            }

            isGone[vertex] = true;
            eliminated.Add((vertex, neighbours[vertex]));
            foreach (var neighbour in neighbours[vertex])
            {
                Join(neighbour, vertex);
                queue.Enqueue(neighbour, Priority(neighbour));
            }
        }

        return eliminated;

        long Priority(int vertex) => ((long)neighbours[vertex].Count << 32) + vertex;

        void Join(int heir, int gone)
        {
            var own = neighbours[heir];
            own.Remove(gone);
            seenBy[heir] = ++visit;
            foreach (var known in own)
            {
                seenBy[known] = visit;
            }

            foreach (var inherited in neighbours[gone])
            {
                if (seenBy[inherited] != visit)
                {
                    own.Add(inherited);
                }
            }
        }
    }

    private int Link(int rank, int otherRank) => rank > otherRank
        ? Link(otherRank, rank)
        : Array.BinarySearch(_neighbours, _firstLink[rank], _firstLink[rank + 1] - _firstLink[rank], otherRank);
}
