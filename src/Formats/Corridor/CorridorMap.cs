using Fleet.Formats.Routes;
using Fleet.Planning.Corridor;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Corridor;

/// <summary>Where a corridor and its nodes lie on the mission's plane. Planning sees only distances along the line.</summary>
/// <param name="Sites">The place of each listed node, by its id. Generated nodes have none.</param>
internal sealed record CorridorMap(Route Route, IReadOnlyDictionary<string, Point> Sites)
{
    /// <summary>The map of a mission that was read from a scenario.</summary>
    public static CorridorMap Of(CorridorMission mission) => new(Route.Of(mission.Map!), mission.Map!.Sites);

    /// <summary>Where a node lies. A node that was given no place is put on the route, at the middle of its range.</summary>
    public Point SiteOf(CorridorNode node)
    {
        if (Sites.TryGetValue(node.Id, out var site))
        {
            return site;
        }

        var positionM = node.Site?.PositionM ?? ((node.StartM + node.EndM) / 2);
        return Route.At(Math.Clamp(positionM, 0, Route.LengthM));
    }
}
