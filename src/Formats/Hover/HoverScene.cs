using Fleet.Formats.Results;
using Fleet.Planning.Hover;

namespace Fleet.Formats.Hover;

/// <summary>The devices of a hover mission, the points that its scenario offers, and where its tour begins.</summary>
internal sealed record HoverScene(HoverScene.SiteEntry[] Devices, HoverScene.SiteEntry[] Points, ScenePlace? Start)
    : SceneDocument
{
    public static HoverScene From(HoverMission mission) => new(
        [.. mission.Devices.Select(device => new SiteEntry(device.Id, device.Place.XM, device.Place.YM))],
        [.. mission.Points.Select(point => new SiteEntry(point.Id, point.Place.XM, point.Place.YM))],
        mission.Uav.Start is { } start ? ScenePlace.Of(start) : null);

    /// <summary>A device or a hover point.</summary>
    internal sealed record SiteEntry(string Id, double XM, double YM);
}
