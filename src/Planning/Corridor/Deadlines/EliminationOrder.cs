// Orders the vertices of a sparse graph for Gaussian elimination by least degree. Eliminating a vertex joins all its
// neighbours to each other, so taking the one with the fewest keeps the graph sparse. Ties go to the lower vertex.

namespace Fleet.Planning.Corridor.Deadlines;

/// <summary>The order in which a <see cref="Laplacian"/> eliminates its vertices.</summary>
internal static class EliminationOrder
{
    /// <summary>
    /// Returns each vertex in order, with the neighbours that it has when it is eliminated. Vertex 0 is the ground, and appears
    /// neither as a vertex nor as a neighbour.
    /// </summary>
    public static List<(int Vertex, List<int> Neighbours)> Find(int vertexCount, List<(int From, int To)> edges)
    {
        var neighbours = NeighbourLists(vertexCount, edges);
        var order = new List<(int, List<int>)>(vertexCount);
        var isEliminated = new bool[vertexCount];
        var queue = new PriorityQueue<int, long>(
            Enumerable.Range(1, vertexCount - 1).Select(vertex => (vertex, DegreeThenIndex(vertex))));

        // A vertex is marked if its entry equals the current mark, so taking a new mark clears them all at once.
        var marks = new int[vertexCount];
        var mark = 0;
        while (queue.TryDequeue(out var vertex, out var priority))
        {
            // A vertex is queued again whenever its degree may have changed, which leaves stale entries behind.
            if (isEliminated[vertex] || priority != DegreeThenIndex(vertex))
            {
                continue;
            }

            isEliminated[vertex] = true;
            order.Add((vertex, neighbours[vertex]));
            foreach (var neighbour in neighbours[vertex])
            {
                InheritNeighbours(neighbour, vertex);
                queue.Enqueue(neighbour, DegreeThenIndex(neighbour));
            }
        }

        return order;

        long DegreeThenIndex(int vertex) => ((long)neighbours[vertex].Count << 32) + vertex;

        void InheritNeighbours(int vertex, int eliminated)
        {
            var own = neighbours[vertex];
            own.Remove(eliminated);
            mark++;
            marks[vertex] = mark;
            foreach (var known in own)
            {
                marks[known] = mark;
            }

            foreach (var inherited in neighbours[eliminated])
            {
                if (marks[inherited] != mark)
                {
                    own.Add(inherited);
                }
            }
        }
    }

    private static List<int>[] NeighbourLists(int vertexCount, List<(int From, int To)> edges)
    {
        var neighbours = Enumerable.Range(0, vertexCount).Select(_ => new List<int>()).ToArray();
        var pairs = edges.Select(edge => (Low: Math.Min(edge.From, edge.To), High: Math.Max(edge.From, edge.To))).Distinct();
        foreach (var (low, high) in pairs.Where(pair => pair.Low != 0))
        {
            neighbours[low].Add(high);
            neighbours[high].Add(low);
        }

        return neighbours;
    }
}
