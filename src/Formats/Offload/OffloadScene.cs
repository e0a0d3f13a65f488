using Fleet.Formats.Results;
using Fleet.Planning.Offload;

namespace Fleet.Formats.Offload;

/// <summary>The area of an offload mission, and its servers with their ranges.</summary>
internal sealed record OffloadScene(
    OffloadScene.AreaEntry Area, OffloadScene.ServerEntry[] Uavs, OffloadScene.ServerEntry[] BaseStations)
    : SceneDocument
{
    public static OffloadScene From(OffloadMission mission) => new(
        new AreaEntry(mission.Area.Corner.XM, mission.Area.Corner.YM, mission.Area.WidthM, mission.Area.HeightM),
        [.. mission.Uavs.Select(ServerEntry.Of)],
        [.. mission.BaseStations.Select(ServerEntry.Of)]);

    /// <summary>A rectangle, given by its south-west corner and its size.</summary>
    internal sealed record AreaEntry(double XM, double YM, double WidthM, double HeightM);

    /// <summary>A UAV at its home, or a base station. A base station without a range reaches everywhere.</summary>
    internal sealed record ServerEntry(string Id, double XM, double YM, double? RangeM)
    {
        public static ServerEntry Of(Uav uav) => new(uav.Id, uav.Home.XM, uav.Home.YM, uav.RangeM);

        public static ServerEntry Of(BaseStation station) =>
            new(station.Id, station.Place.XM, station.Place.YM, double.IsFinite(station.RangeM) ? station.RangeM : null);
    }
}
