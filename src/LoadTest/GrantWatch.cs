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

    /// <summary>Starts to watch for the grant of a request. Call it before the request is sent.</summary>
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

    /// <summary>Records the answer to a request.</summary>
    /// <param name="slot">The slot that the acknowledgement names. Null means no acknowledgement, and drops the request.</param>
    public void Answered(Request request, int? slot)
    {
        lock (_gate)
        {
            if (!_waiting.TryGetValue(request.Client, out var requests))
            {
                return;
            }

            request.Slot = slot;
            if (slot is null)
            {
                requests.Remove(request);
            }

            RemoveGranted(request.Client, requests);
        }
    }

    /// <summary>Records a grant that the event stream showed at <paramref name="timeS"/>.</summary>
    public void SawGrant(string client, int slot, double timeS)
    {
        lock (_gate)
        {
            if (!_waiting.TryGetValue(client, out var requests))
            {
                return;
            }

            foreach (var request in requests)
            {
                request.Grants.Add((slot, timeS));
            }

            RemoveGranted(client, requests);
        }
    }

    /// <summary>Reports and forgets those of a client's requests whose grant is known.</summary>
    private void RemoveGranted(string client, List<Request> requests)
    {
        var index = 0;
        while (index < requests.Count)
        {
            var request = requests[index];
            if (request.GrantSeenS() is { } seenS)
            {
                granted(seenS - request.DueS);
                requests.RemoveAt(index);
            }
            else
            {
                index++;
            }
        }

        if (requests.Count == 0)
        {
            _waiting.Remove(client);
        }
    }

    /// <summary>An offload request that waits for its grant.</summary>
    internal sealed class Request(string client, double dueS)
    {
        public string Client => client;

        public double DueS => dueS;

        /// <summary>The slot that its acknowledgement names, or null until that arrives.</summary>
        public int? Slot { get; set; }

        /// <summary>Every grant to its client that was seen while it waited.</summary>
        public List<(int Slot, double TimeS)> Grants { get; } = [];

        /// <summary>Returns when its own grant was seen, or null if the grant or the acknowledgement is still to come.</summary>
        public double? GrantSeenS()
        {
            if (Slot is not { } acknowledgedSlot)
            {
                return null;
            }

            foreach (var grant in Grants)
            {
                if (grant.Slot >= acknowledgedSlot)
                {
                    return grant.TimeS;
                }
            }

            return null;
        }
    }
}
