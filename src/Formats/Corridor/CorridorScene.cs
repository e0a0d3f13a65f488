using Fleet.Formats.Results;
using Fleet.Planning.Corridor;
using Fleet.Planning.Geometry;
using Fleet.Planning.Radio;

namespace Fleet.Formats.Corridor;

/// <summary>The route of a corridor mission, and its nodes with the stretches from which they are heard.</summary>
internal sealed record CorridorScene(CorridorScene.VertexEntry[] Route, CorridorScene.NodeEntry[] Nodes) : SceneDocument
{
    // A picture needs only a near-widest range, so at most this many altitudes are tried for each node.
    private const int MaxSampledLevels = 32;

    public static CorridorScene From(CorridorMission mission)
    {
        var map = CorridorMap.Of(mission);
        var levelsM = SampledLevelsM(mission);
        var vertices = mission.Map!.Points.Zip(
            mission.Map.AlongM, (point, alongM) => new VertexEntry(point.XM, point.YM, alongM));
        var nodes = mission.Nodes.Select(node => EntryOf(node, map.SiteOf(node), mission.Radio, levelsM));
        return new CorridorScene([.. vertices], [.. nodes]);
    }

    private static double[] SampledLevelsM(CorridorMission mission)
    {
        var levelsM = mission.Altitude?.LevelsM().ToArray() ?? [];
        var stride = 1 + (levelsM.Length / MaxSampledLevels);
        return [.. levelsM.Where((_, level) => level % stride == 0)];
    }

    private static NodeEntry EntryOf(CorridorNode node, Point place, AirToGround radio, double[] levelsM)
    {
        if (node.Site is not { } site)
        {
            return new NodeEntry(node.Id, place.XM, place.YM, node.StartM, node.EndM);
        }

        var halfChordM = levelsM.Max(levelM => site.HalfChordM(radio, levelM)) ?? 0;
        return new NodeEntry(node.Id, place.XM, place.YM, site.PositionM - halfChordM, site.PositionM + halfChordM);
    }

    /// <summary>A vertex of the route, with its distance along the route.</summary>
    internal sealed record VertexEntry(double XM, double YM, double PositionM);

    /// <summary>A node and its range along the route. Where the altitude is planned, that is its widest range.</summary>
    internal sealed record NodeEntry(string Id, double XM, double YM, double StartM, double EndM);
}
