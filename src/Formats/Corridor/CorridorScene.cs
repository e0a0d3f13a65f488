using Fleet.Formats.Results;
using Fleet.Planning.Corridor;

namespace Fleet.Formats.Corridor;

/// <summary>The route of a corridor mission, and its nodes with the stretches from which they are heard.</summary>
internal sealed record CorridorScene(CorridorScene.Bend[] Route, CorridorScene.Node[] Nodes) : SceneDocument
{
    private const int MostLevelsTried = 32;

    public static CorridorScene From(CorridorMission mission)
    {
        var (map, levelsM) = (CorridorMap.Of(mission), mission.Altitude?.LevelsM().ToArray() ?? []);
        double[] triedM = [.. levelsM.Where((_, level) => level % (1 + (levelsM.Length / MostLevelsTried)) == 0)];
        return new CorridorScene(
            [.. mission.Map!.Points.Zip(mission.Map.AlongM, (point, alongM) => new Bend(point.XM, point.YM, alongM))],
            [.. from node in mission.Nodes
                let site = map.SiteOf(node)
                let halfM = node.Site is { } heard ? triedM.Max(levelM => heard.HalfChordM(mission.Radio, levelM)) ?? 0 : 0
                select new Node(
                    node.Id, site.XM, site.YM,
                    node.Site?.PositionM - halfM ?? node.StartM, node.Site?.PositionM + halfM ?? node.EndM)]);
    }

    internal sealed record Bend(double XM, double YM, double PositionM);

    /// <summary>Where the altitude is planned, the stretch is that at the altitude which hears the node furthest.</summary>
    internal sealed record Node(string Id, double XM, double YM, double StartM, double EndM);
}
