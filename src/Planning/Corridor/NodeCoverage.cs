namespace Fleet.Planning.Corridor;

/// <summary>Whether a node can be heard at all from the corridor.</summary>
internal static class NodeCoverage
{
    /// <summary>Parts all of a mission's nodes, as seen from take-off.</summary>
    public static (PendingUpload[] Reachable, List<MissedNode> Unreachable) Part(CorridorMission mission) =>
        Part(mission, 0, [.. Enumerable.Range(0, mission.Nodes.Length).Select(node => PendingUpload.Whole(mission, node))]);

    /// <summary>Parts uploads into those within reach, in the order of service, and the others.</summary>
    public static (PendingUpload[] Reachable, List<MissedNode> Unreachable) Part(
        CorridorMission mission, double fromM, PendingUpload[] uploads)
    {
        var unreachable = new List<MissedNode>();
        var lost = new HashSet<int>();
        foreach (var upload in uploads)
        {
            var node = mission.Nodes[upload.NodeIndex];
            if (WhyNot(mission, node, fromM) is { } why)
            {
                unreachable.Add(new MissedNode(node.Id, $"Node {node.Id} is out of reach: {why}."));
                lost.Add(upload.NodeIndex);
            }
        }

        var reachable = lost.Count == 0 ? uploads : Array.FindAll(uploads, upload => !lost.Contains(upload.NodeIndex));
        Sorted.Ensure(reachable, ServiceOrder.OfUploads(mission));
        return (reachable, unreachable);
    }

    private static string? WhyNot(CorridorMission mission, CorridorNode node, double fromM) =>
        (node.Site, mission.Altitude) switch
        {
            ({ } site, { } limits) => WhyNot(mission, site, limits, fromM),
            _ when node.EndM < fromM - Tolerance.PlaceM =>
                $"its range ends {fromM - node.EndM:0.###} m {(fromM > 0 ? "behind the UAV" : "before the flight starts")}",
            _ when node.StartM > mission.LengthM + Tolerance.PlaceM =>
                $"its range starts {node.StartM - mission.LengthM:0.###} m past the end of the corridor",
            _ => null,
        };

    private static string? WhyNot(CorridorMission mission, NodeSite site, AltitudeLimits limits, double fromM)
    {
        var alongM = Math.Abs(site.PositionM - Math.Clamp(site.PositionM, fromM, mission.LengthM));
        if (limits.LevelsM().Any(altitudeM => site.HalfChordM(mission.Radio, altitudeM) >= alongM - Tolerance.PlaceM))
        {
            return null;
        }

        var leastDb = limits.LevelsM().Min(altitudeM => mission.Radio.PathLossDb(altitudeM, double.Hypot(alongM, site.OffsetM)));
        return $"its path loss is at least {leastDb:0.##} dB at every altitude from {limits.MinM} to {limits.MaxM} m, "
            + $"{leastDb - site.MaxPathLossDb:0.###} dB over its limit of {site.MaxPathLossDb:0.##} dB";
    }
}
