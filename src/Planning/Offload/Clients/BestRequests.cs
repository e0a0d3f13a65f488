namespace Fleet.Planning.Offload.Clients;

/// <summary>Keeps the best few of the requests offered, whatever order they come in.</summary>
internal sealed class BestRequests
{
    // The worst is on top. Requests stay put in a list, so that the heap moves only small entries.
    private readonly PriorityQueue<int, Merit> _worstFirst = new();
    private readonly List<OffloadRequest> _requests = [];
    private int _depth;

    public bool IsFull => _requests.Count == _depth;

    public double WorstScore => _requests[_worstFirst.Peek()].Score;

    public void Reset(int depth)
    {
        _depth = depth;
        _worstFirst.Clear();
        _requests.Clear();
    }

    /// <returns>Whether the request was kept.</returns>
    public bool Offer(OffloadRequest request)
    {
        var merit = new Merit(request.Score, request.Client);
        if (!IsFull)
        {
            _worstFirst.Enqueue(_requests.Count, merit);
            _requests.Add(request);
            return true;
        }

        if (!_worstFirst.TryPeek(out var at, out var worst) || merit.CompareTo(worst) < 0)
        {
            return false;
        }

        _requests[at] = request;
        _worstFirst.DequeueEnqueue(at, merit);
        return true;
    }

    public OffloadRequest[] InOrder()
    {
        OffloadRequest[] ranked = _requests.Count == 0 ? [] : new OffloadRequest[_requests.Count];
        for (var rank = ranked.Length - 1; rank >= 0; rank--)
        {
            ranked[rank] = _requests[_worstFirst.Dequeue()];
        }

        return ranked;
    }

    private readonly record struct Merit(double Score, int Client) : IComparable<Merit>
    {
        public int CompareTo(Merit other) => Score < other.Score ? -1 : Score > other.Score ? 1 : other.Client.CompareTo(Client);
    }
}
