using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Offload.Clients;

/// <summary>All that a block must remember between two slots.</summary>
[GenerateSerializer, Immutable, Alias("client-block-state")]
internal sealed record ClientBlockState([property: Id(0)] int Slot, [property: Id(1)] double[][] Moves, [property: Id(2)] double[][] Work);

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
            Requests = Array.ConvertAll(survey.Servers, server => _grid.Best(server, ceiling: 1, ServiceScore)),
            Targets = planning && flight.NeedsTargets ? [.. _mission.Uavs.Select((_, uav) => TargetsFor(uav, survey.Servers))] : [],
            Demand = planning && flight.DemandSquareM is { } sideM ? Demand(sideM) : [],
            Crowd = Crowd.Of(survey.View, _mission, _motion, _work.ResidualBytes),
        };
    }

    // A client asks only for a link that is faster than its own processor.
    private double ServiceScore(int index, double linkBytes) =>
        linkBytes > _work.LocalBytes[index] ? linkBytes * _policy.Weight(_work.TaskOf(index)) : 0;

    private Targets TargetsFor(int uav, Antenna[] servers)
    {
        if (servers[uav].Depth == 0 || _mission.Uavs[uav].MaxSpeedMps == 0)
        {
            return Targets.None;
        }

        for (var kind = TargetKind.InRange; kind <= TargetKind.Anywhere; kind++)
        {
            var antenna = servers[uav] with { Depth = Targets.Depth };
            var clients = _grid.Best(
                kind == TargetKind.InRange ? antenna : antenna with { RangeM = double.PositiveInfinity },
                _work.LargestTaskBytes,
                (index, linkBytes) => MayFlyTo(index, uav, kind, servers) ? linkBytes * _work.ResidualBytes[index] : 0);
            if (clients.Length > 0)
            {
                return new Targets(kind, clients);
            }
        }

        return Targets.None;
    }

    private bool MayFlyTo(int index, int uav, TargetKind kind, Antenna[] servers)
    {
        var (place, uavs) = (_motion.PlaceOf(index), _mission.Uavs.Length);
        for (var other = 0; other < uavs; other++)
        {
            // A client under a UAV that no longer serves is one to take over, from as near as separation allows.
            if (other != uav && servers[other].Depth > 0
                && servers[other].Place.SquaredDistanceTo(place) < _mission.SeparationM * _mission.SeparationM)
            {
                return false;
            }
        }

        var known = kind != TargetKind.KnownToBaseStation;
        for (var station = uavs; !known && station < servers.Length; station++)
        {
            known = servers[station].Covers(place);
        }

        return known;
    }

    private DemandCell[] Demand(double sideM) => DemandCell.Merge(Enumerable.Range(0, _mission.Clients.Count)
        .Where(index => _work.ResidualBytes[index] > 0 && !double.IsNaN(_motion.XM[index]))
        .Select(index => DemandCell.Of(_motion.PlaceOf(index), sideM)));
}
