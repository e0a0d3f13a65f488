namespace Fleet.Planning.Corridor;

/// <summary>A node's place in the order of service: by range start or by position, then by range end, then as listed.</summary>
internal readonly record struct ServiceOrder(double StartM, double EndM, int NodeIndex)
{
    public static ServiceOrder Of(CorridorMission mission, int nodeIndex)
    {
        var node = mission.Nodes[nodeIndex];
        return node.Site is { } site
            ? new ServiceOrder(site.PositionM, site.PositionM, nodeIndex)
            : new ServiceOrder(Math.Max(node.StartM, 0), Math.Min(node.EndM, mission.LengthM), nodeIndex);
    }

    public static int Compare(ServiceOrder a, ServiceOrder b)
    {
        if (a.StartM != b.StartM)
        {
            return a.StartM.CompareTo(b.StartM);
        }

        if (a.EndM != b.EndM)
        {
            return a.EndM.CompareTo(b.EndM);
        }

        return a.NodeIndex.CompareTo(b.NodeIndex);
    }

    public static Comparison<PendingUpload> OfUploads(CorridorMission mission) =>
        (a, b) => Compare(Of(mission, a.NodeIndex), Of(mission, b.NodeIndex));
}
