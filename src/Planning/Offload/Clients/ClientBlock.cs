using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Offload.Clients;

/// <summary>All that a block must remember between two slots.</summary>
[GenerateSerializer, Immutable, Alias("client-block-state")]
internal sealed record ClientBlockState(
    [property: Id(0)] int Slot,
    [property: Id(1)] double[][] Moves,
    [property: Id(2)] double[][] Work,
    [property: Id(3)] TaskQueuesState? Queues);

/// <summary>A run of clients, held as arrays. In each slot they do their work, move, and ask for service.</summary>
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
        (_mission, _policy) = (mission, OffloadPolicies.For(mission));
        (_motion, _work) = (new ClientMotion(mission), new ClientWork(mission));
        _grid = new ClientGrid(mission, _motion, _work.ResidualBytes);
        for (var index = 0; index < mission.Clients.Count; index++)
        {
            var client = mission.Clients[index];
            _motion.Start(index, client);
            _work.Start(index, client);
        }

        if (saved is not null)
        {
            _work.Restore(saved.Work);
            _work.Queues.Restore(saved.Queues ?? new TaskQueuesState([], new TaskTally()));
            _motion.Restore(saved.Moves);
            _motion.MoveTo(_slot = saved.Slot);
        }
    }

    /// <summary>It shares the block's arrays, so it must be stored before the next slot.</summary>
    public ClientBlockState Save() => new(_slot, _motion.Save(), _work.Save(), _work.Queues.Save());

    public BlockReport Answer(ClientSlotRequest survey)
    {
        List<Grant>? record = survey.Recorded ? [] : null;
        var localBytes = survey.Slot == 0 ? 0 : _work.Do(survey.Slot, survey.Grants, _motion.XM, record);
        foreach (var move in _mission.Clients.FollowsTrace ? survey.Input.Moves : [])
        {
            _work.Queues.Open(move.Client - _mission.Clients.First, survey.Slot);
        }

        var droppedBytes = _work.Admit(survey.Slot, survey.Input.Work);
        var report = new BlockReport { LocalBytes = localBytes, Work = record?.ToArray() ?? [], DroppedBytes = droppedBytes };
        if (survey.Slot == _mission.Slots)
        {
            return report with { Totals = _work.Totals() };
        }

        _motion.Follow(survey.Slot, survey.Input.Moves);
        _motion.MoveTo(_slot = survey.Slot);
        _grid.Build(_policy.SetsSpareApart ? _work : null, _slot);

        var flight = _policy.Flight;
        var planning = flight.PlansAt(survey.Slot) && _mission.Uavs.Length > 0;
        return report with
        {
            Requests = Requests(survey.Servers),
            Targets = planning && flight.NeedsTargets
                ? [.. new TargetSearch(_mission, _policy, _grid, _work, survey).ForEachUav()
                    .Select(targets => targets with { Clients = Described(targets.Clients, moving: true) })]
                : [],
            Demand = planning && flight.DemandSquareM is { } sideM ? Demand(sideM) : [],
            Overview = ClientOverview.Of(survey.View, _mission, _motion, _work.ResidualBytes),
        };
    }

    public BlockReport Answer(FollowUpQuery recall) => new() { LocalBytes = 0, Requests = Requests(recall.Antennas) };

    private OffloadRequest[][] Requests(Antenna[] servers)
    {
        var (score, ceilings) = ((LinkScore)ServiceScore, _policy.Ceilings(_work.Queues.TopPriority));
        return Array.ConvertAll(servers, server => Described(_grid.Best(server, ceilings, score), _policy.ReadsVelocities));
    }

    // A velocity comes from six arrays that the search has not touched, so it is left out where nobody reads it.
    private OffloadRequest[] Described(OffloadRequest[] requests, bool moving)
    {
        foreach (ref var request in requests.AsSpan())
        {
            var index = request.Client - _mission.Clients.First;
            var (task, velocity) = (_work.TaskOf(index, _slot), moving ? _motion.VelocityOf(index, _slot) : default);
            request = request with
            {
                VxMps = (float)velocity.XM,
                VyMps = (float)velocity.YM,
                LocalBytes = (float)task.LocalBytes,
                Weight = (float)_policy.Weight(task),
                NeedBytes = task.NeedBytes,
            };
        }

        return requests;
    }

    // A client asks only for a link that is faster than its own processor.
    private double ServiceScore(int index, double linkBytes) =>
        linkBytes > _work.LocalBytes[index] ? _policy.Score(_work.TaskOf(index, _slot), linkBytes) : 0;

    private DemandCell[] Demand(double sideM) => DemandCell.Merge(Enumerable.Range(0, _mission.Clients.Count)
        .Where(index => _work.ResidualBytes[index] > 0 && !double.IsNaN(_motion.XM[index]))
        .Select(index => DemandCell.Of(_motion.PlaceOf(index), sideM)));
}
