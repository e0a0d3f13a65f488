using System.Collections.Immutable;
using Fleet.Planning.Corridor.Policies;

namespace Fleet.Planning.Corridor;

/// <summary>The place on the corridor where the UAV first hears of <c>Nodes[NodeIndex]</c>.</summary>
[GenerateSerializer, Immutable, Alias("announcement")]
internal readonly record struct Announcement([property: Id(0)] int NodeIndex, [property: Id(1)] double PositionM)
{
    /// <summary>Returns one announcement for each node within reach, in the order in which the UAV hears them.</summary>
    public static ImmutableArray<Announcement> AllOf(CorridorMission mission)
    {
        var hearingRangeM = CorridorPolicy.Named(mission.Policy).HearingRangeM(mission);
        return [.. NodeCoverage.Partition(mission).Reachable.Select(Announce)];

        Announcement Announce(PendingUpload upload)
        {
            var heardAtM = ServiceOrder.Of(mission, upload.NodeIndex).StartM - hearingRangeM;
            return new Announcement(upload.NodeIndex, Math.Clamp(heardAtM, 0, mission.LengthM));
        }
    }
}
