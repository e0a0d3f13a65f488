using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Flying;
using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Offload;

/// <summary>
/// The mission's part of a slot: it words the messages to clients and servers, and settles their answers.
/// A closing step after the last slot lets the clients do that slot's work and the UAVs finish its flight.
/// </summary>
internal sealed class Dispatcher(OffloadMission mission, DispatcherState? saved = null)
{
    private static readonly OffloadInput NoInput = new([], []);

    private readonly OffloadPolicy _policy = OffloadPolicies.For(mission);
    private readonly SeparationControl _airspace = new(mission);

    private readonly int[] _neededDepths = saved?.Depths?[..] ?? new int[mission.ServerCount];
    private Antenna[] _servers = [];
    private OffloadRequest[][] _rankings = [];
    private Allocation _allocation = new([], 0);
    private double?[] _reportedJ = [];

    public DispatcherState State { get; private set; } = saved ?? new DispatcherState
    {
        Clearances = [.. mission.Uavs.Select(uav => new Clearance(uav.Home, uav.Home))],
        Uavs = [.. mission.Uavs.Select(UavState.AtHome)],
        ServerBytes = new long[mission.ServerCount],
        HeardSlots = [.. mission.Uavs.Select(uav => uav.Outside ? 0 : (int?)null)],
    };

    public ClientDirectory Directory { get; } = new(mission, saved?.OutsideClientIds ?? []);

    /// <summary>Set by the closing step.</summary>
    public OffloadResult? Result { get; private set; }

    private bool IsClosing => State.Slot == mission.Slots;

    public DispatcherState Save() => State with { OutsideClientIds = Directory.OutsideClientIds, Depths = _neededDepths[..] };

    /// <summary>
    /// Takes the slot's inputs, and gives a survey for each block of clients. Clients that join may add blocks.
    /// </summary>
    public ClientSlotRequest[] ClientRequests(IReadOnlyList<MissionInput> inputs, FrameRequest wish)
    {
        Hear(inputs.OfType<LiveReport>().SelectMany(report => report.Uavs));
        OffloadInput[] numbered = [.. inputs.Select(input => input as OffloadInput ?? Directory.Number((LiveReport)input))];
        var view = !wish.View ? OverviewDetail.None : Directory.Count <= ClientOverview.MostShownSingly ? OverviewDetail.Singly : OverviewDetail.Density;
        _servers = Antennas();
        var grants = ByBlock(State.Grants, grant => grant.Client);
        var moves = ByBlock(numbered.SelectMany(input => input.Moves), move => move.Client);
        var work = ByBlock(numbered.SelectMany(input => input.Work), added => added.Client);
        return [.. Enumerable.Range(0, Directory.BlockCount).Select(block => new ClientSlotRequest(
            State.Slot, _servers, grants(block), inputs.Count == 0 ? NoInput : new OffloadInput(moves(block), work(block)),
            wish.Record, view))];
    }

    /// <summary>The slot before this one, which is whole only now that the clients have reported their work.</summary>
    public OffloadFrame? LastFrame(BlockReport[] blocks) =>
        State.Slot == 0
            ? null
            : new OffloadFrame(State.Uavs, [.. blocks.SelectMany(block => block.Work)]) { Slot = State.Slot - 1 };

    public UavBriefing[] Briefings(BlockReport[] blocks)
    {
        var stations = _policy.Flight.Stations(blocks.SelectMany(block => block.Demand), State.Uavs);
        OffloadRequest[][] targets = [.. mission.Uavs.Select((_, uav) =>
            blocks is [{ Targets.Length: > 0 }, ..] ? Targets.Rank(Array.ConvertAll(blocks, block => block.Targets[uav])) : [])];
        _policy.Flight.Share(targets, _servers);
        return [.. mission.Uavs.Select((_, uav) => new UavBriefing(
            State.Slot, State.Clearances[uav].Place, InboxOf(uav, blocks), targets[uav], stations[uav])
        {
            Reports = State.HeardSlots[uav] is not null,
            Silent = IsSilent(uav),
            BatteryJ = _reportedJ[uav],
        })];
    }

    public Inbox[] BaseStationInboxes(BlockReport[] blocks) =>
        [.. mission.BaseStations.Select((_, station) => InboxOf(mission.Uavs.Length + station, blocks))];

    /// <summary>Allocates the slot from the servers' rankings, UAVs first.</summary>
    /// <returns>Null if that is final. Otherwise some servers must hear more, and every block must be asked this.</returns>
    public FollowUpQuery? Allocate(OffloadRequest[][] rankings)
    {
        _allocation = new Allocation(_rankings = rankings, mission.Uavs.Length) { Slot = State.Slot, Antennas = _servers };
        _policy.Allocate(_allocation);

        // A ranking that is shorter than was asked for holds every request there is.
        int[] cut = [.. _allocation.Hungry.Where(
            server => rankings[server].Length is > 0 and var heard && heard == _servers[server].Depth)];
        Array.ForEach(cut, server => _neededDepths[server] = (int)Math.Min(4L * _servers[server].Depth, int.MaxValue));
        _servers = cut.Length == 0 ? _servers : Antennas();
        return cut.Length == 0 ? null : new FollowUpQuery(cut, Array.ConvertAll(cut, server => _servers[server]));
    }

    /// <summary>Allocates again, with the blocks' answers to a recall.</summary>
    public FollowUpQuery? Allocate(FollowUpQuery recall, BlockReport[] blocks)
    {
        foreach (var (at, server) in recall.Servers.Index())
        {
            _rankings[server] = OffloadRequest.Rank(
                Array.ConvertAll(blocks, block => block.Requests[at]), recall.Antennas[at].Depth);
        }

        return Allocate(_rankings);
    }

    /// <summary>Where a client that has just been granted service is.</summary>
    public Point PlaceOf(Grant grant) => _allocation.PlaceOf(grant.Client);

    /// <summary>Issues the slot's grants, clears the UAVs' moves, and goes on to the next slot.</summary>
    public void Settle(BlockReport[] blocks, UavReport[] uavReports)
    {
        var (grants, uavs) = (_allocation.Grants(), Array.ConvertAll(uavReports, report => report.State));
        var serverBytes = State.ServerBytes.ToArray();
        Array.ForEach(grants, grant => serverBytes[grant.Server] += grant.Bytes);
        var localBytes = blocks.Sum(block => block.LocalBytes);
        State = State with
        {
            Slot = State.Slot + 1,
            Clearances = _airspace.Clear(State.Clearances, uavs),
            Uavs = uavs,
            Grants = grants,
            ServerBytes = serverBytes,
            LocalBytes = State.LocalBytes + localBytes,
            DroppedBytes = State.DroppedBytes + blocks.Sum(block => block.DroppedBytes),
            Digest = DigestOf(uavs, grants, localBytes),
        };
        Result = State.Slot > mission.Slots ? Conclude(blocks) : null;
    }

    // A report replaces the place that the UAV was cleared for.
    private void Hear(IEnumerable<UavFix> fixes)
    {
        _reportedJ = new double?[mission.Uavs.Length];
        foreach (var fix in fixes)
        {
            State = State with { Clearances = [.. State.Clearances], HeardSlots = [.. State.HeardSlots] };
            State.Clearances[fix.Uav] = fix.Place is { } place ? new Clearance(place, place) : State.Clearances[fix.Uav];
            (State.HeardSlots[fix.Uav], _reportedJ[fix.Uav]) = (State.Slot, fix.BatteryJ ?? _reportedJ[fix.Uav]);
        }
    }

    private bool IsSilent(int uav) => (State.Slot - State.HeardSlots[uav]) * mission.SlotS > mission.SilentAfterS;

    private Antenna[] Antennas() =>
    [
        .. mission.Uavs.Select((uav, index) => new Antenna(
            State.Clearances[index].Place,
            uav.AltitudeM,
            uav.RangeM,
            State.Uavs[index].Phase is UavPhase.Serving or UavPhase.Lost && !IsSilent(index) ? DepthOf(index) : 0)),
        .. mission.BaseStations.Select((station, index) =>
            new Antenna(station.Place, station.HeightM, station.RangeM, DepthOf(mission.Uavs.Length + index))),
    ];

    private int DepthOf(int server) => Math.Max(_policy.FirstDepth, _neededDepths[server]);

    private Inbox InboxOf(int server, BlockReport[] blocks) =>
        new(IsClosing ? [] : Array.ConvertAll(blocks, block => block.Requests[server]), _servers[server].Depth);

    private Func<int, T[]> ByBlock<T>(IEnumerable<T> items, Func<T, int> client)
    {
        var lookup = items.ToLookup(item => Directory.BlockOf(client(item)));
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
        ClientCount = Directory.Count,
        FinishedClients = blocks.Sum(block => block.Totals.FinishedClients),
        TotalBytes = blocks.Sum(block => block.Totals.TaskBytes),
        LocalBytes = State.LocalBytes,
        ServerBytes = State.ServerBytes,
        Uavs = State.Uavs,
        Tasks = blocks.Aggregate(new TaskTally(), (sum, block) => sum.Add(block.Totals.Tasks)),
    };
}
