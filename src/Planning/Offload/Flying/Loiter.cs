using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Flying;

/// <summary>
/// How a UAV that cannot hover stays in one place. It follows an anchor, which can stop. It flies at least one loiter
/// step in every slot, and never ends a slot more than that step from its anchor.
/// </summary>
internal static class Loiter
{
    // A distance within this share of a step counts as that step, so that rounding does not keep a UAV from its anchor.
    private const double RoundingShare = 1e-10;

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

        // Two UAVs share equally the room that is left between their homes when both loiter at their stall speeds.
        var roomMps = double.PositiveInfinity;
        foreach (var other in mission.Uavs.Where((_, at) => at != index))
        {
            var slackMps = (uav.Home.DistanceTo(other.Home) - mission.SeparationM) / mission.SlotS;
            var spareMps = slackMps - uav.Airframe.MinSpeedMps - other.Airframe.MinSpeedMps;
            roomMps = Math.Min(roomMps, uav.Airframe.MinSpeedMps + (spareMps / 2));
        }

        return Math.Clamp(Math.Min(roomMps, uav.Airframe.MinPowerSpeedMps), uav.Airframe.MinSpeedMps, uav.MaxSpeedMps);
    }

    /// <summary>The least distance between two UAVs' homes that lets both fly.</summary>
    public static double HomeGapM(Uav a, Uav b, double separationM, double slotS) =>
        separationM + ((a.Airframe.MinSpeedMps + b.Airframe.MinSpeedMps) * slotS);

    /// <summary>Where a UAV that follows its anchor is one slot later.</summary>
    public static Point Follow(Point place, Point anchor, double loiterStepM, double maxStepM)
    {
        var distanceM = place.DistanceTo(anchor);
        if (distanceM >= loiterStepM * (1 - RoundingShare))
        {
            return place.Toward(anchor, maxStepM * (1 + RoundingShare));
        }

        // The anchor is too near to fly straight to. Swing out to a point one step from both, which can reach it next.
        var ahead = distanceM > 0 ? (anchor - place) * (1 / distanceM) : new Point(0, 1);
        var right = new Point(ahead.YM, -ahead.XM);
        var asideM = Math.Sqrt((loiterStepM * loiterStepM) - (distanceM * distanceM / 4));
        return place + (ahead * (distanceM / 2)) + (right * asideM);
    }
}
