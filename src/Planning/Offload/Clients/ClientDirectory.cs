namespace Fleet.Planning.Offload.Clients;

/// <summary>
/// Who a mission's clients are, and which block holds each. Guests, who join from outside, are numbered after the
/// scenario's clients. Their blocks start small and double, so a mission pays only for the guests that come.
/// </summary>
internal sealed class ClientDirectory
{
    public const int MaxOutsideClients = 1_000_000;

    private const int FirstGuestBlockSize = 256;
    private const int GuestBlockDoublings = 8;

    private readonly OffloadMission _mission;
    private readonly Lazy<Func<string, int?>> _ownIndex;
    private readonly List<string> _guests = [];
    private readonly Dictionary<string, int> _guestNumbers = [];

    // Where each guest block starts, and where the next one will.
    private readonly List<int> _guestBlockStarts;

    public ClientDirectory(OffloadMission mission, string[] guests)
    {
        (_mission, _ownIndex, _guestBlockStarts) = (mission, new(mission.Clients.IndexFinder), [mission.Clients.Count]);
        Array.ForEach(guests, guest => Admit(guest));
    }

    public int Count => _mission.Clients.Count + _guests.Count;

    public int BlockCount => _mission.BlockCount + _guestBlockStarts.Count - 1;

    public string[] OutsideClientIds => [.. _guests];

    public string IdOf(int client) =>
        client < _mission.Clients.Count ? _mission.Clients.IdAt(client) : _guests[client - _mission.Clients.Count];

    public int BlockOf(int client) => client < _mission.Clients.Count
        ? client / _mission.ClientsPerGrain
        : _mission.BlockCount + (_guestBlockStarts.BinarySearch(client) is var found && found >= 0 ? found : ~found - 1);

    /// <summary>The mission as one block sees it, without the other blocks' clients.</summary>
    public OffloadMission MissionOf(int block)
    {
        if (block < _mission.BlockCount)
        {
            var first = block * _mission.ClientsPerGrain;
            return _mission with
            {
                Clients = _mission.Clients.Slice(first, Math.Min(_mission.ClientsPerGrain, _mission.Clients.Count - first)),
            };
        }

        var start = _guestBlockStarts[block - _mission.BlockCount];
        var seats = _guestBlockStarts[block - _mission.BlockCount + 1] - start;
        return _mission with { Clients = new ListedPopulation([], new Client[seats], Traced: true) { First = start } };
    }

    public bool HasRoomFor(LiveReport report) => _guests.Count + report.Size <= MaxOutsideClients
        || _guests.Count + report.Positions.Select(fix => fix.Client).Union(report.Requests.Select(request => request.Client))
            .Count(id => Find(id) is null) <= MaxOutsideClients;

    /// <summary>The report with numbers for ids. New clients are admitted.</summary>
    public OffloadInput Number(LiveReport report) => new(
        [
            .. report.Positions.Select(
                fix => new ClientMove(
                    Find(fix.Client) ?? Admit(fix.Client), fix.Place, fix.VxMps, fix.VyMps, ClientMove.Reported)),
            .. report.Leaves.Select(Find).OfType<int>().Select(client => new ClientMove(client, default, 0, 0, Slots: 0)),
        ],
        [.. report.Requests.Select(request => new NewWork(
            Find(request.Client) ?? Admit(request.Client), request.Bytes, request.LocalBytesPerS, request.DeadlineS,
            request.Priority))]);

    private int? Find(string id) => _guestNumbers.TryGetValue(id, out var client) ? client : _ownIndex.Value(id);

    private int Admit(string id)
    {
        var client = _guestNumbers[id] = Count;
        _guests.Add(id);
        if (client == _guestBlockStarts[^1])
        {
            _guestBlockStarts.Add(client + (FirstGuestBlockSize << Math.Min(_guestBlockStarts.Count - 1, GuestBlockDoublings)));
        }

        return client;
    }
}
