using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Offload.Clients;

/// <summary>All that a block must remember between two slots.</summary>
/// <param name="Slot">The last slot that it has answered.</param>
/// <param name="Moves">From <see cref="ClientMotion.Save"/>.</param>
/// <param name="Work">From <see cref="ClientWork.Save"/>.</param>
/// <param name="Queues">Null in a stored state that lacks it.</param>
[GenerateSerializer, Immutable, Alias("client-block-state")]
internal sealed record ClientBlockState(
    [property: Id(0)] int Slot,
    [property: Id(1)] double[][] Moves,
    [property: Id(2)] double[][] Work,
    [property: Id(3)] TaskQueuesState? Queues);

/// <summary>
/// Clients with consecutive numbers, held as arrays. In each slot they do their work, move, and ask for service.
/// A client's index is its position in the block, and its number is the same throughout the mission.
/// </summary>
internal sealed class ClientBlock
{
    private readonly OffloadMission _mission;
    private readonly OffloadPolicy _policy;
    private readonly ClientMotion _motion;
    private readonly ClientWork _work;
    private readonly ClientGrid _grid;
    private int _slot;

    /// <param name="mission">The mission with this block's clients only.</param>
    public ClientBlock(OffloadMission mission, ClientBlockState? saved = null)
    {
        _mission = mission;
        _policy = OffloadPolicies.For(mission);
        _motion = new ClientMotion(mission);
        _work = new ClientWork(mission);
        _grid = new ClientGrid(mission, _motion, _work.ResidualBytes);
        for (var index = 0; index < mission.Clients.Count; index++)
        {
            var client = mission.Clients[index];
            _motion.Start(index, client);
            _work.Start(index, client);
        }

        if (saved is not null)
        {
            Restore(saved);
        }
    }

    /// <summary>The state for a checkpoint. It shares the block's arrays, so it must be stored before the next slot.</summary>
    public ClientBlockState Save() => new(_slot, _motion.Save(), _work.Save(), _work.Queues.Save());

    /// <summary>
    /// Does the work of the slot before, takes this slot's tasks and moves, and finds each server's best requests.
    /// In the closing step it reports the totals instead of moving.
    /// </summary>
    public BlockReport Answer(ClientSlotRequest request)
    {
        var report = UpdateWork(request);
        if (request.Slot == _mission.Slots)
        {
            return report with { Totals = _work.Totals() };
        }

        _slot = request.Slot;
        _motion.Follow(_slot, request.Input.Moves);
        _motion.MoveTo(_slot);
        _grid.Build(_policy.SetsSpareApart ? _work.Needs : null, _slot);

        var flight = _policy.Flight;
        var isPlanning = flight.PlansAt(_slot) && _mission.Uavs.Length > 0;
        return report with
        {
            Requests = FindRequests(request.Servers),
            Targets = isPlanning && flight.NeedsTargets ? FindTargets(request) : [],
            Demand = isPlanning && flight.DemandSquareM is { } sideM ? CountDemand(sideM) : [],
            Overview = ClientOverview.Of(request.Detail, _mission, _motion, _work.ResidualBytes),
        };
    }

    /// <summary>Finds more requests in the slot that it has last answered. It changes nothing.</summary>
    public BlockReport Answer(FollowUpQuery query) => new() { LocalBytes = 0, Requests = FindRequests(query.Antennas) };

    private void Restore(ClientBlockState saved)
    {
        _slot = saved.Slot;
        _work.Restore(saved.Work);
        _work.Queues.Restore(saved.Queues ?? new TaskQueuesState([], new TaskTally()));
        _motion.Restore(saved.Moves);
        _motion.MoveTo(_slot);
    }

    /// <summary>Does the work of the slot before, adds this slot's tasks, and drops those that are overdue.</summary>
    private BlockReport UpdateWork(ClientSlotRequest request)
    {
        Grant[] recordedWork = [];
        var localBytes = 0L;
        if (request.Slot > 0)
        {
            recordedWork = request.Recorded ? _work.ListWork(request.Grants, _motion.XM) : [];
            localBytes = _work.DoWork(request.Slot, request.Grants, _motion.XM);
        }

        // The task that a trace's client comes with counts as arriving with the client's first move.
        if (_mission.Clients.FollowsTrace)
        {
            foreach (var move in request.Input.Moves)
            {
                _work.Queues.QueueInitialTask(move.Client - _mission.Clients.First, request.Slot);
            }
        }

        foreach (var task in request.Input.Work)
        {
            _work.Add(request.Slot, task);
        }

        var droppedBytes = _work.DropOverdue(request.Slot);
        return new BlockReport { LocalBytes = localBytes, Work = recordedWork, DroppedBytes = droppedBytes };
    }

    private OffloadRequest[][] FindRequests(Antenna[] servers)
    {
        LinkScore score = ServiceScore;
        var ceilings = _policy.WeightCeilings(_work.Queues.MaxPriority);
        var requests = new OffloadRequest[servers.Length][];
        for (var server = 0; server < servers.Length; server++)
        {
            requests[server] = _grid.Best(servers[server], ceilings, score);
            FillInDetails(requests[server], _policy.ReadsVelocities);
        }

        return requests;
    }

    private Targets[] FindTargets(ClientSlotRequest request)
    {
        var targetsByUav = new TargetSearch(_mission, _policy.Flight, _grid, _work, request).FindForAllUavs();
        foreach (var targets in targetsByUav)
        {
            FillInDetails(targets.Clients, withVelocities: true);
        }

        return targetsByUav;
    }

    /// <summary>Adds to each request, in place, what a policy may read besides its score.</summary>
    /// <param name="withVelocities">A velocity comes from six arrays that the search has not touched, so it is costly.</param>
    private void FillInDetails(OffloadRequest[] requests, bool withVelocities)
    {
        foreach (ref var request in requests.AsSpan())
        {
            var index = request.Client - _mission.Clients.First;
            var task = _work.TaskOf(index, _slot);
            var velocity = withVelocities ? _motion.VelocityOf(index, _slot) : default;
            request = request with
            {
                VxMps = (float)velocity.XM,
                VyMps = (float)velocity.YM,
                LocalBytes = (float)task.LocalBytes,
                Weight = (float)_policy.Weight(task),
                NeedBytes = task.NeedBytes,
            };
        }
    }

    // A client asks only for a link that is faster than its own processor.
    private double ServiceScore(int index, double linkBytes) =>
        linkBytes > _work.LocalBytes[index] ? _policy.Score(_work.TaskOf(index, _slot), linkBytes) : 0;

    private DemandCell[] CountDemand(double sideM)
    {
        var unfinished = Enumerable.Range(0, _mission.Clients.Count)
            .Where(index => _work.ResidualBytes[index] > 0 && _motion.IsPresent(index));
        return DemandCell.Merge(unfinished.Select(index => DemandCell.Of(_motion.PlaceOf(index), sideM)));
    }
}
