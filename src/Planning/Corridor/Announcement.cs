using System.Collections.Immutable;
using Fleet.Planning.Corridor.Policies;

namespace Fleet.Planning.Corridor;

/// <summary>The place on the corridor where the UAV first hears of <c>Nodes[NodeIndex]</c>.</summary>
[GenerateSerializer, Immutable, Alias("announcement")]
internal readonly record struct Announcement([property: Id(0)] int NodeIndex, [property: Id(1)] double PositionM)
{
    /// <summary>One for each node within reach, in the order in which the UAV hears them.</summary>
    public static ImmutableArray<Announcement> AllOf(CorridorMission mission)
    {
        var rangeM = CorridorPolicy.Named(mission.Policy).HearingRangeM(mission);
        return [.. NodeCoverage.Part(mission).Reachable.Select(upload => new Announcement(
            upload.NodeIndex, Math.Clamp(ServiceOrder.Of(mission, upload.NodeIndex).StartM - rangeM, 0, mission.LengthM)))];
    }
}
