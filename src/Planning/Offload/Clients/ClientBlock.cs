using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Offload.Clients;

/// <summary>All that a block must remember between two slots.</summary>
[GenerateSerializer, Immutable, Alias("client-block-state")]
internal sealed record ClientBlockState(
    [property: Id(0)] int Slot, [property: Id(1)] double[][] Moves, [property: Id(2)] double[][] Work);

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
            _motion.Restore(saved.Moves);
            _motion.MoveTo(_slot = saved.Slot);
        }
    }

    public ClientBlockState Save() => new(_slot, _motion.Save(), _work.Save());

    public BlockReport Answer(Survey survey)
    {
        List<Grant>? record = survey.Recorded ? [] : null;
        var localBytes = survey.Slot == 0 ? 0 : _work.Do(survey.Grants, _motion.XM, record);
        var report = new BlockReport { LocalBytes = localBytes, Work = record?.ToArray() ?? [] };
        Array.ForEach(survey.Input.Work, _work.Add);
        if (survey.Slot == _mission.Slots)
        {
            return report with { Totals = _work.Totals() };
        }

        _motion.Follow(survey.Slot, survey.Input.Moves);
        _motion.MoveTo(_slot = survey.Slot);
        _grid.Build();

        var flight = _policy.Flight;
        var planning = flight.PlansAt(survey.Slot) && _mission.Uavs.Length > 0;
        return report with
        {
            Requests = Requests(survey.Servers),
            Targets = planning && flight.NeedsTargets
                ? new TargetSearch(_mission, _grid, _motion, _work, survey.Servers).ForEachUav()
                : [],
            Demand = planning && flight.DemandSquareM is { } sideM ? Demand(sideM) : [],
            Crowd = Crowd.Of(survey.View, _mission, _motion, _work.ResidualBytes),
        };
    }

    public BlockReport Answer(Recall recall) => new() { LocalBytes = 0, Requests = Requests(recall.Antennas) };

    private OffloadRequest[][] Requests(Antenna[] servers)
    {
        LinkScore score = ServiceScore;
        return Array.ConvertAll(servers, server => _grid.Best(server, ceiling: 1, score));
    }

    // A client asks only for a link that is faster than its own processor.
    private double ServiceScore(int index, double linkBytes) =>
        linkBytes > _work.LocalBytes[index] ? linkBytes * _policy.Weight(_work.TaskOf(index)) : 0;

    private DemandCell[] Demand(double sideM) => DemandCell.Merge(Enumerable.Range(0, _mission.Clients.Count)
        .Where(index => _work.ResidualBytes[index] > 0 && !double.IsNaN(_motion.XM[index]))
        .Select(index => DemandCell.Of(_motion.PlaceOf(index), sideM)));
}
