using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Policies;

/// <summary>What a policy may expect of the future. A trace's length and extent are themselves news from it.</summary>
internal static class Forecast
{
    public static double LeftS(OffloadMission mission, int slot) =>
        mission.Clients.FollowsTrace ? double.PositiveInfinity : (mission.Slots - slot) * mission.SlotS;

    /// <summary>Where a client will be if it goes on as it reported. A simulated one turns at the border.</summary>
    public static Point PlaceOf(OffloadMission mission, OffloadRequest client, double afterS)
    {
        var (place, area) = (client.Place + (new Point(client.VxMps, client.VyMps) * afterS), mission.Area);
        return mission.Clients.FollowsTrace || area.Contains(place) || !area.Contains(client.Place)
            ? place
            : new Point(Mirror(place.XM, area.Corner.XM, area.WidthM), Mirror(place.YM, area.Corner.YM, area.HeightM));
    }

    private static double Mirror(double atM, double borderM, double sideM) =>
        borderM + Math.Abs(atM - borderM - (2 * sideM * Math.Round((atM - borderM) / (2 * sideM))));
}
