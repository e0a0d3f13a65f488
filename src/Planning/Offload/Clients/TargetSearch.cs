using Fleet.Planning.Offload.Policies;

namespace Fleet.Planning.Offload.Clients;

/// <summary>Finds, in one block and one slot, the clients that each UAV might fly to.</summary>
internal sealed class TargetSearch(
    OffloadMission mission, FlightRule flight, ClientGrid grid, ClientWork work, ClientSlotRequest request)
{
    // Stands for the UAV of a client that is right under several. No UAV may fly to that client.
    private const int SeveralUavs = -1;

    private readonly Antenna[] _servers = request.Servers;

    // For each client that is right under a serving UAV, that UAV, which alone may fly to it. A client under a UAV that no
    // longer serves is not reserved: another takes it over, from as near as separation allows.
    private readonly Dictionary<int, int> _reservedFor = [];

    /// <summary>Each UAV's targets. A UAV that is parked or off the air has none.</summary>
    public Targets[] FindForAllUavs()
    {
        for (var uav = 0; uav < mission.Uavs.Length; uav++)
        {
            if (_servers[uav].IsOnAir)
            {
                ReserveClientsUnder(uav);
            }
        }

        var targets = new Targets[mission.Uavs.Length];
        for (var uav = 0; uav < targets.Length; uav++)
        {
            targets[uav] = _servers[uav].IsOnAir && !mission.Uavs[uav].IsParked ? FindFor(uav) : Targets.None;
        }

        return targets;
    }

    private void ReserveClientsUnder(int uav)
    {
        var antenna = _servers[uav];
        var radiusM = Math.Max(mission.SeparationM, flight.ReservedRangeShare * antenna.RangeM);
        var nearby = grid.Best(antenna with { RangeM = radiusM, Depth = int.MaxValue }, Ceilings.Both(1), (_, _) => 1);
        foreach (var client in nearby)
        {
            // The search includes the edge of the circle, and a reservation does not.
            if (client.Place.DistanceTo(antenna.Place) < radiusM)
            {
                var index = client.Client - mission.Clients.First;
                _reservedFor[index] = _reservedFor.ContainsKey(index) ? SeveralUavs : uav;
            }
        }
    }

    private Targets FindFor(int uav)
    {
        for (var kind = flight.NearestTargets; kind <= TargetKind.Anywhere; kind++)
        {
            // Without base stations, a search for the clients that they know would look at every client in vain.
            if (kind == TargetKind.KnownToBaseStation && mission.BaseStations.Length == 0)
            {
                continue;
            }

            var clients = FindOfKind(uav, kind);
            if (clients.Length > 0)
            {
                return new Targets(kind, clients);
            }
        }

        return Targets.None;
    }

    private OffloadRequest[] FindOfKind(int uav, TargetKind kind)
    {
        var rangeM = kind == TargetKind.InRange ? _servers[uav].RangeM : double.PositiveInfinity;
        var antenna = _servers[uav] with { RangeM = rangeM, Depth = Targets.Depth };
        var ceilings = flight.TargetCeilings(work.MaxResidualBytes, work.Queues.MaxPriority);
        return grid.Best(antenna, ceilings, Score);

        double Score(int index, double linkBytes) =>
            MayFlyTo(index, uav, kind) ? linkBytes * flight.TargetWeight(work.TaskOf(index, request.Slot)) : 0;
    }

    private bool MayFlyTo(int index, int uav, TargetKind kind)
    {
        if (kind == TargetKind.KnownToBaseStation && !IsCoveredByBaseStation(index))
        {
            return false;
        }

        return _reservedFor.GetValueOrDefault(index, uav) == uav;
    }

    private bool IsCoveredByBaseStation(int index)
    {
        for (var server = mission.Uavs.Length; server < _servers.Length; server++)
        {
            if (_servers[server].Covers(grid.PlaceOf(index)))
            {
                return true;
            }
        }

        return false;
    }
}
