using Fleet.Planning.Geometry;
using Fleet.Planning.Offload.Clients;

namespace Fleet.Planning.Offload.Policies;

/// <summary>
/// What a policy may expect of the future. It may not use a trace's length or extent, which are known only in hindsight.
/// </summary>
internal static class Forecast
{
    /// <summary>The time from the start of a slot to the mission's end. It is infinite for a trace.</summary>
    public static double RemainingS(OffloadMission mission, int slot) =>
        mission.Clients.FollowsTrace ? double.PositiveInfinity : (mission.Slots - slot) * mission.SlotS;

    /// <summary>Where a client will be if it goes on as it reported. A simulated one turns at the border.</summary>
    public static Point PlaceOf(OffloadMission mission, OffloadRequest client, double afterS)
    {
        var area = mission.Area;
        var straight = client.Place + (new Point(client.VxMps, client.VyMps) * afterS);
        var turnsAtBorder = !mission.Clients.FollowsTrace && !area.Contains(straight) && area.Contains(client.Place);
        if (!turnsAtBorder)
        {
            return straight;
        }

        return new Point(
            BorderReflection.Fold(straight.XM, area.Corner.XM, area.WidthM),
            BorderReflection.Fold(straight.YM, area.Corner.YM, area.HeightM));
    }
}
