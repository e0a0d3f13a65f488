using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Flying;
using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Offload;

/// <summary>
/// The mission's part of a slot: it writes the messages to clients and servers, and settles their answers.
/// <see cref="OffloadSlotSequence"/> calls its steps in order. A closing step after the last slot lets the clients do that
/// slot's work and the UAVs finish its flight.
/// </summary>
internal sealed class Dispatcher(OffloadMission mission, DispatcherState? saved = null)
{
    // A server that runs out of requests hears this many times as many from then on.
    private const long DepthGrowth = 4;

    private static readonly OffloadInput NoInput = new([], []);

    private readonly OffloadPolicy _policy = OffloadPolicies.For(mission);
    private readonly TrafficControl _traffic = TrafficControl.For(mission);
    private readonly int[] _neededDepths = saved?.Depths?.ToArray() ?? new int[mission.ServerCount];

    // These hold for the slot being played.
    private readonly double?[] _reportedBatteryJ = new double?[mission.Uavs.Length];
    private Antenna[] _antennas = [];
    private OffloadRequest[][] _rankings = [];
    private Allocation _allocation = new([], 0);

    public DispatcherState State { get; private set; } = saved ?? DispatcherState.AtStart(mission);

    public ClientDirectory Directory { get; } = new(mission, saved?.OutsideClientIds ?? []);

    /// <summary>Null until the closing step is settled.</summary>
    public OffloadResult? Result { get; private set; }

    private bool IsClosing => State.Slot == mission.Slots;

    /// <summary>The state for a checkpoint between two slots.</summary>
    public DispatcherState Save() => State with { OutsideClientIds = Directory.OutsideClientIds, Depths = [.. _neededDepths] };

    /// <summary>Takes the slot's inputs, and returns the request for each block. Clients that join may add blocks.</summary>
    public ClientSlotRequest[] BeginSlot(IReadOnlyList<MissionInput> inputs, FrameRequest frameRequest)
    {
        var numberedInputs = TakeInputs(inputs);
        var detail = DetailFor(frameRequest);
        _antennas = Antennas();

        var grants = State.Grants.ToLookup(grant => Directory.BlockOf(grant.Client));
        var moves = numberedInputs.SelectMany(input => input.Moves).ToLookup(move => Directory.BlockOf(move.Client));
        var tasks = numberedInputs.SelectMany(input => input.Work).ToLookup(task => Directory.BlockOf(task.Client));
        var requests = new ClientSlotRequest[Directory.BlockCount];
        for (var block = 0; block < requests.Length; block++)
        {
            var input = inputs.Count == 0 ? NoInput : new OffloadInput([.. moves[block]], [.. tasks[block]]);
            requests[block] = new ClientSlotRequest(
                State.Slot, _antennas, [.. grants[block]], input, frameRequest.Record, detail);
        }

        return requests;
    }

    /// <summary>The slot before this one, which is complete once the clients have reported their work. Null in slot 0.</summary>
    public OffloadFrame? PreviousFrame(BlockReport[] blocks)
    {
        if (State.Slot == 0)
        {
            return null;
        }

        return new OffloadFrame(State.Uavs, [.. blocks.SelectMany(block => block.Work)]) { Slot = State.Slot - 1 };
    }

    /// <summary>The message for each UAV: its place, its requests, and what the policy's flight rule needs.</summary>
    public UavBriefing[] Briefings(BlockReport[] blocks)
    {
        var assignedPlaces = _policy.Flight.AssignPlaces(blocks.SelectMany(block => block.Demand), State.Uavs);
        OffloadRequest[][] targets = [.. mission.Uavs.Select((_, uav) => TargetsOf(uav, blocks))];
        _policy.Flight.ShareTargets(targets, _antennas);

        var briefings = new UavBriefing[mission.Uavs.Length];
        for (var uav = 0; uav < briefings.Length; uav++)
        {
            var place = State.Clearances[uav].Place;
            briefings[uav] = new UavBriefing(State.Slot, place, InboxOf(uav, blocks), targets[uav], assignedPlaces[uav])
            {
                IsOutside = State.LastReportSlots[uav] is not null,
                IsSilent = IsSilent(uav),
                VelocityMps = State.Clearances[uav].VelocityMps,
                BatteryJ = _reportedBatteryJ[uav],
            };
        }

        return briefings;
    }

    public Inbox[] BaseStationInboxes(BlockReport[] blocks) =>
        [.. mission.BaseStations.Select((_, station) => InboxOf(mission.Uavs.Length + station, blocks))];

    /// <summary>Allocates the slot from the servers' rankings.</summary>
    /// <param name="rankings">UAVs first. The dispatcher keeps this array, and <see cref="AllocateAgain"/> changes it.</param>
    /// <returns>Null if the allocation is final. Otherwise some servers must hear more, and every block gets this.</returns>
    public FollowUpQuery? Allocate(OffloadRequest[][] rankings)
    {
        _rankings = rankings;
        _allocation = new Allocation(rankings, mission.Uavs.Length) { Slot = State.Slot, Antennas = _antennas };
        _policy.Allocate(_allocation);

        int[] servers = [.. _allocation.ExhaustedServers.Where(MayHaveUnheardRequests)];
        if (servers.Length == 0)
        {
            return null;
        }

        foreach (var server in servers)
        {
            _neededDepths[server] = (int)Math.Min(DepthGrowth * _antennas[server].Depth, int.MaxValue);
        }

        _antennas = Antennas();
        return new FollowUpQuery(servers, Array.ConvertAll(servers, server => _antennas[server]));
    }

    /// <summary>Discards the allocation, and makes another with the blocks' answers to a follow-up query.</summary>
    /// <returns>As <see cref="Allocate"/> does.</returns>
    public FollowUpQuery? AllocateAgain(FollowUpQuery query, BlockReport[] answers)
    {
        foreach (var (at, server) in query.Servers.Index())
        {
            var requestsByBlock = Array.ConvertAll(answers, block => block.Requests[at]);
            _rankings[server] = OffloadRequest.Rank(requestsByBlock, query.Antennas[at].Depth);
        }

        return Allocate(_rankings);
    }

    /// <summary>Issues the slot's grants, clears the UAVs' moves, and goes on to the next slot.</summary>
    public void Settle(BlockReport[] blocks, UavReport[] uavReports)
    {
        var grants = _allocation.Grants();
        var uavs = Array.ConvertAll(uavReports, report => report.State);
        var localBytes = blocks.Sum(block => block.LocalBytes);
        var serverBytes = State.ServerBytes.ToArray();
        foreach (var grant in grants)
        {
            serverBytes[grant.Server] += grant.Bytes;
        }

        var clearances = _traffic.Clear(State.Clearances, uavs);
        State = State with
        {
            Slot = State.Slot + 1,
            Clearances = clearances,
            PeakAccelerationMps2 = PeakAccelerationMps2(clearances, uavs),
            Uavs = uavs,
            Grants = grants,
            ServerBytes = serverBytes,
            LocalBytes = State.LocalBytes + localBytes,
            DroppedBytes = State.DroppedBytes + blocks.Sum(block => block.DroppedBytes),
            Digest = OffloadDigest.AfterSlot(State.Digest, uavs, grants, localBytes),
        };
        Result = State.Slot > mission.Slots ? OffloadResult.Of(State, blocks, Directory.Count) : null;
    }

    /// <summary>The place of the client of a grant that has just been issued.</summary>
    public Point PlaceOf(Grant grant) => _allocation.PlaceOf(grant.Client);

    private static OffloadRequest[] TargetsOf(int uav, BlockReport[] blocks)
    {
        // Either every block has searched for targets in this slot, or none has.
        var searched = blocks.Length > 0 && blocks[0].Targets.Length > 0;
        return searched ? Targets.Rank(Array.ConvertAll(blocks, block => block.Targets[uav])) : [];
    }

    /// <summary>Applies what the inputs say of UAVs, and returns what they say of clients, by client number.</summary>
    private OffloadInput[] TakeInputs(IReadOnlyList<MissionInput> inputs)
    {
        Array.Clear(_reportedBatteryJ);
        foreach (var fix in inputs.OfType<LiveReport>().SelectMany(report => report.Uavs))
        {
            State = State.After(fix);
            _reportedBatteryJ[fix.Uav] = fix.BatteryJ ?? _reportedBatteryJ[fix.Uav];
        }

        var numbered = new OffloadInput[inputs.Count];
        for (var at = 0; at < numbered.Length; at++)
        {
            numbered[at] = inputs[at] is LiveReport report ? Directory.AdmitAndNumber(report) : (OffloadInput)inputs[at];
        }

        return numbered;
    }

    /// <summary>The greatest acceleration so far, with that of the moves which have just been cleared.</summary>
    private double? PeakAccelerationMps2(Clearance[] next, UavState[] uavs)
    {
        // The mission ends in mid-flight. Its last move serves nobody, and is no part of the trace.
        if (State.PeakAccelerationMps2 is not { } peakMps2 || State.Slot >= mission.Slots - 1)
        {
            return State.PeakAccelerationMps2;
        }

        for (var uav = 0; uav < uavs.Length; uav++)
        {
            // A fixed wing lands at speed, and nothing is known of a lost UAV.
            var isKnown = mission.Uavs[uav].Airframe.CanHover
                ? uavs[uav].Phase != UavPhase.Lost
                : uavs[uav].IsAirborne && State.Uavs[uav].IsAirborne;
            if (isKnown)
            {
                var changeMps = next[uav].VelocityMps.DistanceTo(State.Clearances[uav].VelocityMps);
                peakMps2 = Math.Max(peakMps2, changeMps / mission.SlotS);
            }
        }

        return peakMps2;
    }

    private OverviewDetail DetailFor(FrameRequest frameRequest)
    {
        if (!frameRequest.View)
        {
            return OverviewDetail.None;
        }

        return Directory.Count <= ClientOverview.MaxShownSingly ? OverviewDetail.Singly : OverviewDetail.Density;
    }

    private bool IsSilent(int uav) =>
        State.LastReportSlots[uav] is { } reportSlot && (State.Slot - reportSlot) * mission.SlotS > mission.SilentAfterS;

    private Antenna[] Antennas()
    {
        var antennas = new Antenna[mission.ServerCount];
        for (var index = 0; index < mission.Uavs.Length; index++)
        {
            // A lost UAV that is no longer silent may serve again in this very slot.
            var mayServe = State.Uavs[index].Phase is UavPhase.Serving or UavPhase.Lost && !IsSilent(index);
            var uav = mission.Uavs[index];
            var depth = mayServe ? DepthOf(index) : 0;
            antennas[index] = new Antenna(State.Clearances[index].Place, uav.AltitudeM, uav.RangeM, depth);
        }

        for (var server = mission.Uavs.Length; server < antennas.Length; server++)
        {
            var station = mission.BaseStations[server - mission.Uavs.Length];
            antennas[server] = new Antenna(station.Place, station.HeightM, station.RangeM, DepthOf(server));
        }

        return antennas;
    }

    private int DepthOf(int server) => Math.Max(_policy.FirstDepth, _neededDepths[server]);

    // A ranking that is shorter than was asked for holds every request there is.
    private bool MayHaveUnheardRequests(int server) =>
        _antennas[server].IsOnAir && _rankings[server].Length == _antennas[server].Depth;

    private Inbox InboxOf(int server, BlockReport[] blocks)
    {
        var requestsByBlock = IsClosing ? [] : Array.ConvertAll(blocks, block => block.Requests[server]);
        return new Inbox(requestsByBlock, _antennas[server].Depth);
    }
}
