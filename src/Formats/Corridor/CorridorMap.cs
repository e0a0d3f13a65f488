using Fleet.Formats.Routes;
using Fleet.Planning.Corridor;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Corridor;

/// <summary>Where a corridor and its nodes lie on the mission's plane. Planning sees only distances along the line.</summary>
/// <param name="Sites">By id, the nodes that were given a place.</param>
internal sealed record CorridorMap(Route Route, IReadOnlyDictionary<string, Point> Sites)
{
    /// <summary>The map of a mission that was read from a scenario.</summary>
    public static CorridorMap Of(CorridorMission mission) => new(Route.Of(mission.Map!), mission.Map!.Sites);

    /// <summary>A node that has only a stretch is put at the middle of it.</summary>
    public Point SiteOf(CorridorNode node) => Sites.TryGetValue(node.Id, out var site)
        ? site
        : Route.At(Math.Clamp(node.Site?.PositionM ?? ((node.StartM + node.EndM) / 2), 0, Route.LengthM));
}
