using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Offload.Clients;

/// <summary>Finds, in one block and one slot, the clients that each UAV might fly to.</summary>
internal sealed class TargetSearch(OffloadMission mission, OffloadPolicy policy, ClientGrid grid, ClientWork work, ClientSlotRequest survey)
{
    private const int Several = -1;

    private readonly Antenna[] _servers = survey.Servers;

    // Clients that only one UAV may fly to, or none, because a serving UAV is right above them.
    // A client under a UAV that no longer serves is one to take over, from as near as separation allows.
    private readonly Dictionary<int, int> _keptFor = [];

    public Targets[] ForEachUav()
    {
        foreach (var (uav, antenna) in _servers.Take(mission.Uavs.Length).Index().Where(server => server.Item.Depth > 0))
        {
            var keptM = Math.Max(mission.SeparationM, policy.Flight.KeptShare * antenna.RangeM);
            var below = grid.Best(antenna with { RangeM = keptM, Depth = int.MaxValue }, ceilings: 1, (_, _) => 1);
            foreach (var client in below.Where(client => client.Place.DistanceTo(antenna.Place) < keptM))
            {
                var index = client.Client - mission.Clients.First;
                _keptFor[index] = _keptFor.ContainsKey(index) ? Several : uav;
            }
        }

        return [.. mission.Uavs.Select(
            (uav, index) => _servers[index].Depth == 0 || uav.MaxSpeedMps == 0 ? Targets.None : For(index))];
    }

    private Targets For(int uav)
    {
        var antenna = _servers[uav] with { Depth = Targets.Depth };
        var (flight, ceilings) = (policy.Flight, policy.Flight.TargetCeilings(work.LargestTaskBytes, work.Queues.TopPriority));
        for (var kind = flight.NearestTargets; kind <= TargetKind.Anywhere; kind++)
        {
            // Without base stations, a search for the clients that they know would look at every client in vain.
            var clients = kind == TargetKind.KnownToBaseStation && mission.BaseStations.Length == 0 ? [] : grid.Best(
                kind == TargetKind.InRange ? antenna : antenna with { RangeM = double.PositiveInfinity },
                ceilings,
                (index, linkBytes) =>
                    MayFlyTo(index, uav, kind) ? linkBytes * flight.TargetWeight(work.TaskOf(index, survey.Slot)) : 0);
            if (clients.Length > 0)
            {
                return new Targets(kind, clients);
            }
        }

        return Targets.None;
    }

    private bool MayFlyTo(int index, int uav, TargetKind kind)
    {
        var known = kind != TargetKind.KnownToBaseStation;
        for (var station = mission.Uavs.Length; !known && station < _servers.Length; station++)
        {
            known = _servers[station].Covers(grid.PlaceOf(index));
        }

        return known && _keptFor.GetValueOrDefault(index, uav) == uav;
    }
}
