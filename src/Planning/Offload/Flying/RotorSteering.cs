using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Flying;

/// <summary>How a multirotor with momentum follows a course: the velocities that it would fly in the next slot.</summary>
internal static class RotorSteering
{
    // It plans to stop with this share of its acceleration, and keeps the rest for steering.
    private const double BrakingShare = 0.9;

    // A serving UAV turns less than this far from its course to get round another.
    private const double MaxServingDetourDeg = 90;

    /// <summary>Velocities that it can reach from its present one, the nearest to its course first.</summary>
    /// <param name="mayDetour">Whether it may go farther from its goal to find a way round.</param>
    public static IEnumerable<Point> Choices(UavLimits limits, Clearance now, Course course, bool mayDetour)
    {
        var wantedMps = course.HeldVelocityMps ?? ApproachMps(limits, course.Goal - now.Place, course.SpeedMps);
        if (wantedMps == default)
        {
            yield break;
        }

        foreach (var (degrees, share) in Steering.Alternatives)
        {
            if (mayDetour || Math.Abs(degrees) < MaxServingDetourDeg)
            {
                var turnedMps = limits.Capped(Steering.RotateLeft(wantedMps, degrees) * share);
                yield return now.VelocityMps.Toward(turnedMps, limits.MaxChangeMps);
            }
        }
    }

    /// <summary>The velocity after one slot of braking in a straight line.</summary>
    public static Point Braked(UavLimits limits, Point velocityMps) => velocityMps.Toward(default, limits.MaxChangeMps);

    /// <summary>The fastest velocity along a way, up to a speed, from which it can still stop exactly at the way's end.</summary>
    private static Point ApproachMps(UavLimits limits, Point way, double speedMps)
    {
        if (way == default || speedMps == 0)
        {
            return default;
        }

        // The speeds of the slots that are left fall by equal steps, and add up to the way.
        var changeMps = BrakingShare * limits.MaxChangeMps;
        var inOneSlotMps = way.LengthM / limits.SlotS;
        var slots = Math.Max(1, Math.Ceiling((Math.Sqrt(1 + (8 * inOneSlotMps / changeMps)) - 1) / 2));
        var stoppableMps = (inOneSlotMps / slots) + (changeMps * (slots - 1) / 2);
        return limits.Capped(Steering.DirectionOf(way) * Math.Min(speedMps, stoppableMps));
    }
}
