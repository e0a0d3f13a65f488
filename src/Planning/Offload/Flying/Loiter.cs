using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Flying;

/// <summary>
/// How a UAV that cannot hover stays in one place. It follows an anchor, which can stop. It flies at least one loiter
/// step in every slot, and never ends a slot more than that step from its anchor.
/// </summary>
internal static class Loiter
{
    /// <summary>
    /// The slowest that a UAV flies: 0 if it can hover, and otherwise its speed of least power, or as near to that as
    /// its top speed and the room around its home allow.
    /// </summary>
    public static double SpeedMps(OffloadMission mission, int index)
    {
        var uav = mission.Uavs[index];
        if (uav.Airframe.CanHover)
        {
            return 0;
        }

        var roomMps = double.PositiveInfinity;
        foreach (var other in mission.Uavs.Where((_, at) => at != index))
        {
            var slackMps = (uav.Home.DistanceTo(other.Home) - mission.SeparationM) / mission.SlotS;
            var spareMps = slackMps - uav.Airframe.MinSpeedMps - other.Airframe.MinSpeedMps;
            roomMps = Math.Min(roomMps, uav.Airframe.MinSpeedMps + (spareMps / 2));
        }

        return Math.Clamp(Math.Min(roomMps, uav.Airframe.LeastPowerSpeedMps), uav.Airframe.MinSpeedMps, uav.MaxSpeedMps);
    }

    /// <summary>The least distance between two UAVs' homes that lets both fly.</summary>
    public static double HomeGapM(Uav a, Uav b, double separationM, double slotS) =>
        separationM + ((a.Airframe.MinSpeedMps + b.Airframe.MinSpeedMps) * slotS);

    /// <summary>Where the UAV is one slot later.</summary>
    public static Point Follow(Point place, Point anchor, double loiterStepM, double longestStepM)
    {
        var distanceM = place.DistanceTo(anchor);
        if (distanceM >= loiterStepM * (1 - 1e-10))
        {
            return place.Toward(anchor, longestStepM * (1 + 1e-10));
        }

        // Too near to fly straight there: swing out to a point one step from both, which can reach the anchor next.
        var ahead = distanceM > 0 ? (anchor - place) * (1 / distanceM) : new Point(0, 1);
        var asideM = Math.Sqrt((loiterStepM * loiterStepM) - (distanceM * distanceM / 4));
        return place + (ahead * (distanceM / 2)) + (new Point(ahead.YM, -ahead.XM) * asideM);
    }
}
