using Fleet.Planning.Missions;
using Fleet.Planning.Offload.Flying;
using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Offload;

/// <summary>All that the dispatcher must remember between two slots.</summary>
[GenerateSerializer, Immutable, Alias("dispatcher-state")]
internal sealed record DispatcherState
{
    /// <summary>The next slot.</summary>
    [Id(0)]
    public int Slot { get; init; }

    [Id(1)]
    public required Clearance[] Clearances { get; init; }

    /// <summary>As they reported in the last slot.</summary>
    [Id(2)]
    public required UavState[] Uavs { get; init; }

    /// <summary>Issued in the last slot. The clients hear of them in the next.</summary>
    [Id(3)]
    public Grant[] Grants { get; init; } = [];

    [Id(4)]
    public required long[] ServerBytes { get; init; }

    [Id(5)]
    public long LocalBytes { get; init; }

    [Id(6)]
    public string Digest { get; init; } = "";
}

/// <summary>
/// The mission's part of a slot: it words the messages to clients and servers, and settles their answers.
/// A closing step after the last slot lets the clients do that slot's work and the UAVs finish its flight.
/// </summary>
internal sealed class Dispatcher(OffloadMission mission, DispatcherState? saved = null)
{
    private static readonly OffloadInput NoInput = new([], []);

    private readonly OffloadPolicy _policy = OffloadPolicies.For(mission);
    private readonly Airspace _airspace = new(mission);
    private Antenna[] _servers = [];

    public DispatcherState State { get; private set; } = saved ?? new DispatcherState
    {
        Clearances = [.. mission.Uavs.Select(uav => new Clearance(uav.Home, uav.Home))],
        Uavs = [.. mission.Uavs.Select(UavState.AtHome)],
        ServerBytes = new long[mission.ServerCount],
    };

    /// <summary>Set by the closing step.</summary>
    public OffloadResult? Result { get; private set; }

    private bool IsClosing => State.Slot == mission.Slots;

    /// <summary>One survey for each block of clients.</summary>
    public Survey[] Surveys(IReadOnlyList<MissionInput> inputs, bool recorded)
    {
        _servers = Antennas();
        var grants = ByBlock(State.Grants, grant => grant.Client);
        var moves = ByBlock(inputs.Cast<OffloadInput>().SelectMany(input => input.Moves), move => move.Client);
        var work = ByBlock(inputs.Cast<OffloadInput>().SelectMany(input => input.Work), added => added.Client);
        return [.. Enumerable.Range(0, mission.BlockCount).Select(block => new Survey(
            State.Slot, _servers, grants(block), inputs.Count == 0 ? NoInput : new OffloadInput(moves(block), work(block)), recorded))];
    }

    /// <summary>The slot before this one, which is whole only now that the clients have reported their work.</summary>
    public OffloadFrame? LastFrame(BlockReport[] blocks) =>
        State.Slot == 0 ? null : new OffloadFrame(State.Uavs, [.. blocks.SelectMany(block => block.Work)]) { Slot = State.Slot - 1 };

    public UavBriefing[] Briefings(BlockReport[] blocks)
    {
        var stations = _policy.Flight.Stations(blocks.SelectMany(block => block.Demand), State.Uavs);
        return [.. mission.Uavs.Select((_, uav) => new UavBriefing(
            State.Slot,
            State.Clearances[uav].Place,
            InboxOf(uav, blocks),
            blocks[0].Targets.Length == 0 ? [] : Array.ConvertAll(blocks, block => block.Targets[uav]),
            stations[uav]))];
    }

    public Inbox[] BaseStationInboxes(BlockReport[] blocks) =>
        [.. mission.BaseStations.Select((_, station) => InboxOf(mission.Uavs.Length + station, blocks))];

    /// <summary>Issues the slot's grants, clears the UAVs' moves, and goes on to the next slot.</summary>
    public void Settle(BlockReport[] blocks, UavReport[] uavReports, OffloadRequest[][] baseStationRankings)
    {
        var allocation = new Allocation([.. uavReports.Select(report => report.Ranked), .. baseStationRankings], mission.Uavs.Length);
        _policy.Allocate(allocation);

        var (grants, uavs) = (allocation.Grants(), Array.ConvertAll(uavReports, report => report.State));
        var serverBytes = State.ServerBytes.ToArray();
        Array.ForEach(grants, grant => serverBytes[grant.Server] += grant.Bytes);
        var localBytes = blocks.Sum(block => block.LocalBytes);
        State = new DispatcherState
        {
            Slot = State.Slot + 1,
            Clearances = _airspace.Clear(State.Clearances, uavs),
            Uavs = uavs,
            Grants = grants,
            ServerBytes = serverBytes,
            LocalBytes = State.LocalBytes + localBytes,
            Digest = DigestOf(uavs, grants, localBytes),
        };
        Result = State.Slot > mission.Slots ? Conclude(blocks) : null;
    }

    private Antenna[] Antennas()
    {
        Antenna[] servers =
        [
            .. mission.Uavs.Select((uav, index) => new Antenna(State.Clearances[index].Place, uav.AltitudeM, uav.RangeM, 0)),
            .. mission.BaseStations.Select(station => new Antenna(station.Place, station.HeightM, station.RangeM, 0)),
        ];
        for (var server = 0; server < servers.Length; server++)
        {
            if (server >= mission.Uavs.Length || State.Uavs[server].Phase == UavPhase.Serving)
            {
                servers[server] = servers[server] with { Depth = _policy.Depth(Overlapping(servers, servers[server]) - 1) };
            }
        }

        return servers;
    }

    private static int Overlapping(Antenna[] servers, Antenna server)
    {
        var count = 0;
        foreach (var other in servers)
        {
            var reachM = (server.RangeM + other.RangeM) * (1 + 1e-9);
            count += server.Place.SquaredDistanceTo(other.Place) <= reachM * reachM ? 1 : 0;
        }

        return count;
    }

    private Inbox InboxOf(int server, BlockReport[] blocks) =>
        new(IsClosing ? [] : Array.ConvertAll(blocks, block => block.Requests[server]), _servers[server].Depth);

    private Func<int, T[]> ByBlock<T>(IEnumerable<T> items, Func<T, int> client)
    {
        var lookup = items.ToLookup(item => client(item) / mission.ClientsPerGrain);
        return block => [.. lookup[block]];
    }

    private string DigestOf(UavState[] uavs, Grant[] grants, long localBytes)
    {
        var digest = new Digest(State.Digest).Add(localBytes);
        Array.ForEach(uavs, uav => digest.Add(uav.Place.XM).Add(uav.Place.YM).Add((long)uav.Phase).Add(uav.EnergyJ));
        Array.ForEach(grants, grant => digest.Add(grant.Client).Add(grant.Server).Add(grant.Bytes));
        return digest.Seal();
    }

    private OffloadResult Conclude(BlockReport[] blocks) => new()
    {
        Digest = new Digest(State.Digest).Add(blocks.Aggregate(0L, (sum, block) => sum + block.Totals.Fingerprint)).Seal(),
        ClientCount = mission.Clients.Count,
        FinishedClients = blocks.Sum(block => block.Totals.FinishedClients),
        TotalBytes = blocks.Sum(block => block.Totals.TaskBytes),
        LocalBytes = State.LocalBytes,
        ServerBytes = State.ServerBytes,
        Uavs = State.Uavs,
    };
}
