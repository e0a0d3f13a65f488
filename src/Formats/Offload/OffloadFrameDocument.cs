using Fleet.Formats.Results;
using Fleet.Planning.Geometry;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Formats.Offload;

/// <summary>One slot of an offload mission. It has its clients one by one or, where there are many, their density.</summary>
internal sealed record OffloadFrameDocument : FrameDocument
{
    public required UavStateEntry[] Uavs { get; init; }

    public required GrantEntry[] Grants { get; init; }

    public ClientEntry[]? Clients { get; init; }

    public DensityGrid? Density { get; init; }

    public required double UavMB { get; init; }

    public required double BaseStationMB { get; init; }

    public required double LocalMB { get; init; }

    public required double BacklogMB { get; init; }

    public static OffloadFrameDocument From(OffloadMission mission, OffloadView view)
    {
        var hasDensity = view.Clients.Density.Length > 0;
        return new OffloadFrameDocument
        {
            TimeS = OffloadReport.SecondsOf(view.Slot, mission),
            Uavs = [.. UavsOf(mission, view)],
            Grants = [.. GrantsOf(mission, view)],
            Clients = hasDensity ? null : [.. ClientsOf(view)],
            Density = hasDensity ? DensityGrid.Of(mission.Area, view.Clients.Density) : null,

            // The servers are the UAVs and then the base stations.
            UavMB = view.ServerBytes.Take(mission.Uavs.Length).Sum() / OffloadDocument.BytesPerMB,
            BaseStationMB = view.ServerBytes.Skip(mission.Uavs.Length).Sum() / OffloadDocument.BytesPerMB,
            LocalMB = view.LocalBytes / OffloadDocument.BytesPerMB,
            BacklogMB = view.Clients.BacklogBytes / OffloadDocument.BytesPerMB,
        };
    }

    private static IEnumerable<UavStateEntry> UavsOf(OffloadMission mission, OffloadView view)
    {
        var plane = mission.Origin is { } origin ? new LocalPlane(origin) : null;
        foreach (var (uav, state, setpoint) in mission.Uavs.Zip(view.Uavs, view.Setpoints))
        {
            var altitudeM = state.HasLanded ? 0 : uav.AltitudeM;
            yield return new UavStateEntry(
                uav.Id, state.Place.XM, state.Place.YM, altitudeM, state.Phase, state.EnergyJ,
                OffloadReport.BatteryLeftWh(uav, state), SetpointEntry.Of(setpoint, plane));
        }
    }

    private static IEnumerable<GrantEntry> GrantsOf(OffloadMission mission, OffloadView view) =>
        view.Grants.Select(named => new GrantEntry(
            named.Client, mission.ServerId(named.Grant.Server), named.Grant.Share, named.Grant.Bytes,
            named.Place.XM, named.Place.YM));

    private static IEnumerable<ClientEntry> ClientsOf(OffloadView view) =>
        view.Clients.Spots.Zip(view.SpotIds, (spot, id) => new ClientEntry(id, spot.XM, spot.YM, spot.Busy));

    /// <summary>One UAV in this slot.</summary>
    /// <param name="BatteryWh">The charge that is left, or null if the UAV's battery has no limit.</param>
    internal sealed record UavStateEntry(
        string Id, double XM, double YM, double AltitudeM, UavPhase State, double EnergyJ, double? BatteryWh,
        SetpointEntry Setpoint);

    /// <summary>Where a UAV is to be at the start of the next slot. It has degrees if the mission has an origin.</summary>
    internal sealed record SetpointEntry(double XM, double YM, double? Lat, double? Lon)
    {
        public static SetpointEntry Of(Point place, LocalPlane? plane)
        {
            var degrees = plane?.ToLatLon(place);
            return new SetpointEntry(place.XM, place.YM, degrees?.Lat, degrees?.Lon);
        }
    }

    /// <summary>The share of a server's slot that a client gets, the work that it buys, and where the client is.</summary>
    internal sealed record GrantEntry(string Client, string Server, double Share, long Bytes, double XM, double YM);

    /// <summary>One client in this slot.</summary>
    internal sealed record ClientEntry(string Id, float XM, float YM, bool Busy);

    /// <summary>Counts of clients in rows of cells, from the south-west corner.</summary>
    internal sealed record DensityGrid(double XM, double YM, double WidthM, double HeightM, int Columns, int[] Counts)
    {
        public static DensityGrid Of(Area area, int[] counts) =>
            new(area.Corner.XM, area.Corner.YM, area.WidthM, area.HeightM, ClientOverview.CellsAcross, counts);
    }
}
