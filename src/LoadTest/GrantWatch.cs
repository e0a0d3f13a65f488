namespace Fleet.LoadTest;

/// <summary>
/// Pairs offload requests with grants. A request's grant is the first to its client from the slot that its acknowledgement
/// names. The two come over different connections, so either may be seen first.
/// </summary>
/// <param name="granted">Takes the seconds from when a request was due until its grant was seen.</param>
internal sealed class GrantWatch(Action<double> granted)
{
    private readonly Dictionary<string, List<Request>> _waiting = [];
    private readonly Lock _gate = new();

    public Request Expect(string client, double dueS)
    {
        lock (_gate)
        {
            var request = new Request(client, dueS);
            _waiting.TryAdd(client, []);
            _waiting[client].Add(request);
            return request;
        }
    }

    /// <param name="slot">Null if it was not acknowledged.</param>
    public void Answered(Request request, int? slot) => Settle(request.Client, requests =>
    {
        request.Slot = slot;
        requests.RemoveAll(other => slot is null && other == request);
    });

    public void Saw(string client, int slot, double timeS) =>
        Settle(client, requests => requests.ForEach(request => request.Grants.Add((slot, timeS))));

    private void Settle(string client, Action<List<Request>> news)
    {
        lock (_gate)
        {
            if (_waiting.TryGetValue(client, out var requests))
            {
                news(requests);
                requests.RemoveAll(Report);
                if (requests.Count == 0)
                {
                    _waiting.Remove(client);
                }
            }
        }
    }

    private bool Report(Request request)
    {
        var first = request.Grants.FindIndex(grant => grant.Slot >= request.Slot);
        if (first >= 0)
        {
            granted(request.Grants[first].TimeS - request.DueS);
        }

        return first >= 0;
    }

    internal sealed class Request(string client, double dueS)
    {
        public string Client => client;

        public double DueS => dueS;

        public int? Slot { get; set; }

        public List<(int Slot, double TimeS)> Grants { get; } = [];
    }
}
