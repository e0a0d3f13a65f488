namespace Fleet.Planning.Corridor;

/// <summary>Finds which nodes can be reached from some place on the corridor, and says why the others cannot.</summary>
internal static class NodeCoverage
{
    /// <summary>Partitions all of a mission's nodes, as seen from take-off.</summary>
    public static (PendingUpload[] Reachable, List<MissedNode> Unreachable) Partition(CorridorMission mission)
    {
        var uploads = Enumerable.Range(0, mission.Nodes.Length).Select(node => PendingUpload.Whole(mission, node));
        return PartitionFrom(mission, 0, [.. uploads]);
    }

    /// <summary>
    /// Partitions uploads into those that can be reached at or after a position, in <see cref="ServiceOrder"/>, and the others.
    /// If all can be reached, the given array is sorted in place and returned.
    /// </summary>
    public static (PendingUpload[] Reachable, List<MissedNode> Unreachable) PartitionFrom(
        CorridorMission mission, double fromM, PendingUpload[] uploads)
    {
        var unreachable = new List<MissedNode>();
        var unreachableIndices = new HashSet<int>();
        foreach (var upload in uploads)
        {
            var node = mission.Nodes[upload.NodeIndex];
            if (WhyUnreachable(mission, node, fromM) is { } why)
            {
                unreachable.Add(new MissedNode(node.Id, $"Node {node.Id} is out of reach: {why}."));
                unreachableIndices.Add(upload.NodeIndex);
            }
        }

        var reachable = unreachable.Count == 0
            ? uploads
            : Array.FindAll(uploads, upload => !unreachableIndices.Contains(upload.NodeIndex));
        Sorted.Ensure(reachable, ServiceOrder.OfUploads(mission));
        return (reachable, unreachable);
    }

    // Returns null if the node can be reached.
    private static string? WhyUnreachable(CorridorMission mission, CorridorNode node, double fromM)
    {
        if (node.Site is { } site && mission.Altitude is { } limits)
        {
            return WhyUnreachable(mission, site, limits, fromM);
        }

        if (node.EndM < fromM - Tolerance.PlaceM)
        {
            var where = fromM > 0 ? "behind the UAV" : "before the flight starts";
            return $"its range ends {fromM - node.EndM:0.###} m {where}";
        }

        if (node.StartM > mission.LengthM + Tolerance.PlaceM)
        {
            return $"its range starts {node.StartM - mission.LengthM:0.###} m past the end of the corridor";
        }

        return null;
    }

    private static string? WhyUnreachable(CorridorMission mission, NodeSite site, AltitudeLimits limits, double fromM)
    {
        var nearestM = Math.Clamp(site.PositionM, fromM, mission.LengthM);
        var alongM = Math.Abs(site.PositionM - nearestM);
        if (limits.LevelsM().Any(altitudeM => site.HalfChordM(mission.Radio, altitudeM) >= alongM - Tolerance.PlaceM))
        {
            return null;
        }

        var groundM = double.Hypot(alongM, site.OffsetM);
        var minLossDb = limits.LevelsM().Min(altitudeM => mission.Radio.PathLossDb(altitudeM, groundM));
        return $"its path loss is at least {minLossDb:0.##} dB at every altitude from {limits.MinM} to {limits.MaxM} m, "
            + $"{minLossDb - site.MaxPathLossDb:0.###} dB over its limit of {site.MaxPathLossDb:0.##} dB";
    }
}
