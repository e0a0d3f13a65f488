namespace Fleet.Planning.Offload.Clients;

/// <summary>
/// The ids and numbers of a mission's clients, and which block holds each. Clients that join from outside are numbered after
/// the scenario's. Their blocks start small and double, so a mission pays only for the outside clients that come.
/// </summary>
internal sealed class ClientDirectory
{
    public const int MaxOutsideClients = 1_000_000;

    private const int FirstOutsideBlockSize = 256;
    private const int MaxOutsideBlockDoublings = 8;

    private readonly OffloadMission _mission;
    private readonly Lazy<Func<string, int?>> _findScenarioClient;
    private readonly List<string> _outsideIds = [];
    private readonly Dictionary<string, int> _outsideNumbers = [];

    // The first client number of each block of outside clients, and last that of the block that would come next.
    private readonly List<int> _outsideBlockStarts;

    /// <param name="outsideIds">The outside clients that have joined so far, in the order in which they did.</param>
    public ClientDirectory(OffloadMission mission, string[] outsideIds)
    {
        _mission = mission;
        _findScenarioClient = new(mission.Clients.IndexFinder);
        _outsideBlockStarts = [mission.Clients.Count];
        foreach (var id in outsideIds)
        {
            Admit(id);
        }
    }

    public int Count => _mission.Clients.Count + _outsideIds.Count;

    public int BlockCount => _mission.BlockCount + OutsideBlockCount;

    /// <summary>A copy of the outside clients' ids, in order of number.</summary>
    public string[] OutsideClientIds => [.. _outsideIds];

    private int OutsideBlockCount => _outsideBlockStarts.Count - 1;

    public string IdOf(int client) =>
        client < _mission.Clients.Count ? _mission.Clients.IdAt(client) : _outsideIds[client - _mission.Clients.Count];

    public int BlockOf(int client)
    {
        if (client < _mission.Clients.Count)
        {
            return client / _mission.ClientsPerGrain;
        }

        // For a client that does not start a block, the search gives the complement of the next block.
        var found = _outsideBlockStarts.BinarySearch(client);
        var outsideBlock = found >= 0 ? found : ~found - 1;
        return _mission.BlockCount + outsideBlock;
    }

    /// <summary>The mission as one block sees it, without the other blocks' clients.</summary>
    public OffloadMission MissionOf(int block)
    {
        var clients = block < _mission.BlockCount ? ScenarioClientsOf(block) : OutsideClientsOf(block - _mission.BlockCount);
        return _mission with { Clients = clients };
    }

    /// <summary>Whether a report's new clients would keep the mission within <see cref="MaxOutsideClients"/>.</summary>
    public bool HasRoomFor(LiveReport report)
    {
        // Far from the limit, no id needs looking up.
        if (_outsideIds.Count + report.Size <= MaxOutsideClients)
        {
            return true;
        }

        var ids = report.Positions.Select(position => position.ClientId).Union(report.Requests.Select(task => task.ClientId));
        return _outsideIds.Count + ids.Count(id => Find(id) is null) <= MaxOutsideClients;
    }

    /// <summary>Admits a report's new clients, and returns its moves and tasks with client numbers in place of ids.</summary>
    public OffloadInput AdmitAndNumber(LiveReport report)
    {
        var moves = new ClientMove[report.Positions.Length];
        for (var at = 0; at < moves.Length; at++)
        {
            var position = report.Positions[at];
            moves[at] = position.Numbered(FindOrAdmit(position.ClientId));
        }

        if (report.Leaves.Length > 0)
        {
            var leavingClients = report.Leaves.Select(Find).OfType<int>();
            moves = [.. moves, .. leavingClients.Select(ClientMove.Leaving)];
        }

        var tasks = new NewWork[report.Requests.Length];
        for (var at = 0; at < tasks.Length; at++)
        {
            var task = report.Requests[at];
            tasks[at] = task.Numbered(FindOrAdmit(task.ClientId));
        }

        return new OffloadInput(moves, tasks);
    }

    private Population ScenarioClientsOf(int block)
    {
        var first = block * _mission.ClientsPerGrain;
        var count = Math.Min(_mission.ClientsPerGrain, _mission.Clients.Count - first);
        return _mission.Clients.Slice(first, count);
    }

    // The block has its full size from the start. Like a trace's, its clients are absent until a move brings them in.
    private ListedPopulation OutsideClientsOf(int outsideBlock)
    {
        var first = _outsideBlockStarts[outsideBlock];
        var count = _outsideBlockStarts[outsideBlock + 1] - first;
        return new ListedPopulation([], new Client[count], Traced: true) { First = first };
    }

    private int? Find(string id) => _outsideNumbers.TryGetValue(id, out var client) ? client : _findScenarioClient.Value(id);

    private int FindOrAdmit(string id) => Find(id) ?? Admit(id);

    /// <summary>Gives a new outside client the next number, and opens a block if the last one is full.</summary>
    private int Admit(string id)
    {
        var client = Count;
        _outsideNumbers[id] = client;
        _outsideIds.Add(id);
        if (client == _outsideBlockStarts[^1])
        {
            var blockSize = FirstOutsideBlockSize << Math.Min(OutsideBlockCount, MaxOutsideBlockDoublings);
            _outsideBlockStarts.Add(client + blockSize);
        }

        return client;
    }
}
