using Fleet.Formats.Results;
using Fleet.Planning.Offload;

namespace Fleet.Formats.Offload;

/// <summary>The area of an offload mission, and its servers with their ranges.</summary>
internal sealed record OffloadScene(OffloadScene.AreaEntry Area, OffloadScene.Server[] Uavs, OffloadScene.Server[] BaseStations)
    : SceneDocument
{
    public static OffloadScene From(OffloadMission mission) => new(
        new AreaEntry(mission.Area.Corner.XM, mission.Area.Corner.YM, mission.Area.WidthM, mission.Area.HeightM),
        [.. mission.Uavs.Select(uav => new Server(uav.Id, uav.Home.XM, uav.Home.YM, uav.RangeM))],
        [.. mission.BaseStations.Select(station =>
            new Server(station.Id, station.Place.XM, station.Place.YM,
                double.IsFinite(station.RangeM) ? station.RangeM : null))]);

    internal sealed record AreaEntry(double XM, double YM, double WidthM, double HeightM);

    /// <summary>A UAV's place is its home. A base station without a range reaches everywhere.</summary>
    internal sealed record Server(string Id, double XM, double YM, double? RangeM);
}
