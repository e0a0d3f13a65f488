namespace Fleet.Planning.Offload.Clients;

/// <summary>Keeps the best few of the requests offered, whatever order they come in.</summary>
internal sealed class BestRequests
{
    // The heap holds indices into the list, so that it moves only small entries.
    private readonly PriorityQueue<int, Merit> _worstFirst = new();
    private readonly List<OffloadRequest> _requests = [];
    private int _depth;

    public bool IsFull => _requests.Count == _depth;

    /// <summary>The lowest score kept. At least one request must have been kept.</summary>
    public double WorstScore => _requests[_worstFirst.Peek()].Score;

    /// <summary>Forgets all requests, and keeps at most <paramref name="depth"/> from here on.</summary>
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

        if (!_worstFirst.TryPeek(out var worstIndex, out var worstMerit) || merit.CompareTo(worstMerit) < 0)
        {
            return false;
        }

        _requests[worstIndex] = request;
        _worstFirst.DequeueEnqueue(worstIndex, merit);
        return true;
    }

    /// <summary>Returns the requests kept, best first. <see cref="Reset"/> must come before the next offer.</summary>
    public OffloadRequest[] TakeRanked()
    {
        OffloadRequest[] ranked = _requests.Count == 0 ? [] : new OffloadRequest[_requests.Count];
        for (var rank = ranked.Length - 1; rank >= 0; rank--)
        {
            ranked[rank] = _requests[_worstFirst.Dequeue()];
        }

        return ranked;
    }

    /// <summary>Orders requests from worst to best. Of two equal scores, that of the lower client number is better.</summary>
    private readonly record struct Merit(double Score, int Client) : IComparable<Merit>
    {
        public int CompareTo(Merit other)
        {
            if (Score < other.Score)
            {
                return -1;
            }

            return Score > other.Score ? 1 : other.Client.CompareTo(Client);
        }
    }
}
