using Fleet.Formats.Results;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Offload;
using Fleet.Planning.Offload.Flying;

namespace Fleet.Formats.Offload;

/// <summary>One slot of an offload mission. It has its clients one by one or, where there are many, their density.</summary>
internal sealed record OffloadFrameDocument : FrameDocument
{
    public required UavEntry[] Uavs { get; init; }

    public required GrantEntry[] Grants { get; init; }

    public ClientEntry[]? Clients { get; init; }

    public DensityGrid? Density { get; init; }

    public required double UavMB { get; init; }

    public required double BaseStationMB { get; init; }

    public required double LocalMB { get; init; }

    public required double BacklogMB { get; init; }

    public static OffloadFrameDocument From(OffloadMission mission, OffloadView view)
    {
        var plane = mission.Origin is { } origin ? new LocalPlane(origin) : null;
        var (crowd, area) = (view.Clients, mission.Area);
        return new OffloadFrameDocument
        {
            TimeS = Math.Round(view.Slot * mission.SlotS, 9),
            Uavs = [.. mission.Uavs.Zip(view.Uavs, view.Setpoints)
                .Select(uav => UavEntry.Of(uav.First, uav.Second, uav.Third, plane))],
            Grants = [.. view.Grants.Select(named =>
                new GrantEntry(named.Client, mission.ServerId(named.Grant.Server), named.Grant.Share, named.Grant.Bytes,
                    named.Place.XM, named.Place.YM))],
            Clients = crowd.Density.Length > 0
                ? null
                : [.. crowd.Spots.Zip(view.SpotIds, (spot, id) => new ClientEntry(id, spot.XM, spot.YM, spot.Busy))],
            Density = crowd.Density.Length == 0 ? null
                : new DensityGrid(area.Corner.XM, area.Corner.YM, area.WidthM, area.HeightM, ClientOverview.CellsAcross, crowd.Density),
            UavMB = view.ServerBytes.Take(mission.Uavs.Length).Sum() / 1e6,
            BaseStationMB = view.ServerBytes.Skip(mission.Uavs.Length).Sum() / 1e6,
            LocalMB = view.LocalBytes / 1e6,
            BacklogMB = crowd.BacklogBytes / 1e6,
        };
    }

    internal sealed record UavEntry(
        string Id, double XM, double YM, double AltitudeM, UavPhase State, double EnergyJ, double? BatteryWh, Setpoint Setpoint)
    {
        public static UavEntry Of(Uav uav, UavState state, Point next, LocalPlane? plane) => new(
            uav.Id, state.Place.XM, state.Place.YM, state.HasLanded ? 0 : uav.AltitudeM, state.Phase, state.EnergyJ,
            (uav.BatteryJ - state.DrainedJ) / Energy.JPerWh,
            new Setpoint(next.XM, next.YM, plane?.ToLatLon(next).Lat, plane?.ToLatLon(next).Lon));
    }

    /// <summary>Where a UAV is to be at the start of the next slot.</summary>
    internal sealed record Setpoint(double XM, double YM, double? Lat, double? Lon);

    internal sealed record GrantEntry(string Client, string Server, double Share, long Bytes, double XM, double YM);

    internal sealed record ClientEntry(string Id, float XM, float YM, bool Busy);

    /// <summary>Counts of clients in rows of cells, from the south-west corner.</summary>
    internal sealed record DensityGrid(double XM, double YM, double WidthM, double HeightM, int Columns, int[] Counts);
}
