namespace Fleet.Planning.Offload.Clients;

/// <summary>Finds, in one block and one slot, the clients that each UAV might fly to.</summary>
internal sealed class TargetSearch(
    OffloadMission mission, ClientGrid grid, ClientMotion motion, ClientWork work, Antenna[] servers)
{
    private const int Several = -1;

    // Clients that only one UAV may fly to, or none, because a serving UAV is within the separation of them.
    // A client under a UAV that no longer serves is one to take over, from as near as separation allows.
    private readonly Dictionary<int, int> _keptFor = [];

    public Targets[] ForEachUav()
    {
        foreach (var (uav, antenna) in servers.Take(mission.Uavs.Length).Index().Where(server => server.Item.Depth > 0))
        {
            var below = grid.Best(antenna with { RangeM = mission.SeparationM, Depth = int.MaxValue }, ceiling: 1, (_, _) => 1);
            foreach (var client in below.Where(client => client.Place.DistanceTo(antenna.Place) < mission.SeparationM))
            {
                var index = client.Client - mission.Clients.First;
                _keptFor[index] = _keptFor.ContainsKey(index) ? Several : uav;
            }
        }

        return [.. mission.Uavs.Select(
            (uav, index) => servers[index].Depth == 0 || uav.MaxSpeedMps == 0 ? Targets.None : For(index))];
    }

    private Targets For(int uav)
    {
        var antenna = servers[uav] with { Depth = Targets.Depth };
        for (var kind = TargetKind.InRange; kind <= TargetKind.Anywhere; kind++)
        {
            // Without base stations, a search for the clients that they know would look at every client in vain.
            var clients = kind == TargetKind.KnownToBaseStation && mission.BaseStations.Length == 0 ? [] : grid.Best(
                kind == TargetKind.InRange ? antenna : antenna with { RangeM = double.PositiveInfinity },
                work.LargestTaskBytes,
                (index, linkBytes) => MayFlyTo(index, uav, kind) ? linkBytes * work.ResidualBytes[index] : 0);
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
        for (var station = mission.Uavs.Length; !known && station < servers.Length; station++)
        {
            known = servers[station].Covers(motion.PlaceOf(index));
        }

        return known && _keptFor.GetValueOrDefault(index, uav) == uav;
    }
}
