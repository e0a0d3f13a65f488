using Fleet.Formats.Results;
using Fleet.Planning.Hover;

namespace Fleet.Formats.Hover;

/// <summary>The devices of a hover mission, the points that its scenario offers, and where its tour begins.</summary>
internal sealed record HoverScene(HoverScene.Site[] Devices, HoverScene.Site[] Points, ScenePlace? Start) : SceneDocument
{
    public static HoverScene From(HoverMission mission) => new(
        [.. mission.Devices.Select(device => new Site(device.Id, device.Place.XM, device.Place.YM))],
        [.. mission.Points.Select(point => new Site(point.Id, point.Place.XM, point.Place.YM))],
        mission.Uav.Start is { } start ? ScenePlace.Of(start) : null);

    internal sealed record Site(string Id, double XM, double YM);
}
