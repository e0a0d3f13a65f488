// A fixed wing reaches a goal by a turn and then a straight line, as in Dubins 1957. It turns along a circle that stands still
// over the ground whatever the wind, and flies on first if the goal is too near that circle to line up with. Each slot is a
// chord of the circle, so the circle follows from the last velocity and needs no memory. A choice costs a few square roots.

using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Flying;

/// <summary>How a fixed wing follows a course: the velocities that it would fly in the next slot.</summary>
internal static class WingSteering
{
    public const int Left = 1;
    public const int Right = -1;

    // The straight line before the goal is at least so many radii long: before a landing, and before any other goal.
    private const double LandingRunRadii = 0.5;
    private const double ServingRunRadii = 0.1;

    // The chord's direction and its speed in the wind depend on each other. Each round settles them four times better.
    private const int MaxChordRounds = 30;

    // A number of slots within this of a whole one counts as whole.
    private const double RoundingSlots = 1e-6;

    // The shares of its acceleration with which it tries to change airspeed.
    private static readonly double[] ThrottleShares = [0.5, 0.25, 0.1];

    /// <summary>Velocities that it can reach from its present one, the nearest to its course first.</summary>
    public static IEnumerable<Point> Choices(UavLimits limits, Clearance now, Course course, bool isLanding)
    {
        var airspeedMps = limits.AirspeedMps(now.VelocityMps);
        var side = now.Escape == EscapeKind.CircleRight ? Right : Left;
        if (course.SpeedMps > 0)
        {
            var way = course.Goal - now.Place;
            var wantedMps = limits.AirspeedMps(Steering.DirectionOf(way) * Math.Min(course.SpeedMps, 2 * limits.Uav.MaxSpeedMps));
            wantedMps = Math.Clamp(wantedMps, limits.LoiterMps, limits.Uav.MaxSpeedMps);
            yield return Pursue(limits, now.VelocityMps, way, wantedMps, limits.LoiterMps, isLanding);
            yield return Pursue(limits, now.VelocityMps, way, limits.LoiterMps, limits.LoiterMps, isLanding: false);
            yield return Pursue(limits, now.VelocityMps, way, airspeedMps, airspeedMps, isLanding: false);
            yield return Throttled(limits, now.VelocityMps, now.VelocityMps, limits.LoiterMps);
            yield return now.VelocityMps;
        }

        yield return Throttled(limits, now.VelocityMps, Circling(limits, now.VelocityMps, side), limits.LoiterMps);
    }

    /// <summary>The velocity of the next slot on the way to a goal.</summary>
    /// <param name="way">From the UAV to the goal.</param>
    /// <param name="straightMps">The airspeed to make for once it is lined up.</param>
    /// <param name="turningMps">The airspeed to make for until then.</param>
    /// <param name="isLanding">Whether it should end a slot right on the goal, after a longer straight line.</param>
    public static Point Pursue(
        UavLimits limits, Point velocityMps, Point way, double straightMps, double turningMps, bool isLanding)
    {
        var heading = Steering.DirectionOf(velocityMps);
        var side = Steering.LeftOf(heading).Dot(way) >= 0 ? Left : Right;
        var turnedMps = Circling(limits, velocityMps, side);
        var isLinedUp = heading.Dot(way) > 0 && side * Steering.LeftOf(turnedMps).Dot(way) <= 0;
        if (isLinedUp)
        {
            var wantedMps = isLanding ? TimedAirspeedMps(limits, way, straightMps) : straightMps;
            return Throttled(limits, velocityMps, way, wantedMps);
        }

        var radiusM = limits.CircleRadiusM(limits.AirspeedMps(velocityMps));
        var runM = radiusM * (isLanding ? LandingRunRadii : ServingRunRadii);
        var centre = CentreOf(limits, velocityMps * -limits.SlotS, velocityMps, side);
        var hasRoom = centre.SquaredDistanceTo(way) >= (radiusM * radiusM) + (runM * runM);
        return Throttled(limits, velocityMps, hasRoom ? turnedMps : velocityMps, turningMps);
    }

    /// <summary>The centre of the circle to one side that has a slot's flight from a place as its chord.</summary>
    public static Point CentreOf(UavLimits limits, Point place, Point velocityMps, int side)
    {
        var radiusM = limits.CircleRadiusM(limits.AirspeedMps(velocityMps));
        var halfChord = velocityMps * (limits.SlotS / 2);
        var asideM = Math.Sqrt((radiusM * radiusM) - halfChord.Dot(halfChord));
        return place + halfChord + (Steering.LeftOf(Steering.DirectionOf(velocityMps)) * (side * asideM));
    }

    /// <summary>The velocity of the next chord of that circle, at the same airspeed.</summary>
    public static Point Circling(UavLimits limits, Point velocityMps, int side)
    {
        var airspeedMps = limits.AirspeedMps(velocityMps);
        var sinePerMps = side * limits.SlotS / (2 * limits.CircleRadiusM(airspeedMps));
        var speedMps = velocityMps.LengthM;
        var tangent = Steering.RotateBySine(Steering.DirectionOf(velocityMps), speedMps * sinePerMps);
        var direction = tangent;
        for (var round = 0; round < MaxChordRounds; round++)
        {
            direction = Steering.RotateBySine(tangent, speedMps * sinePerMps);
            var earlierMps = speedMps;
            speedMps = limits.GroundSpeedMps(direction, airspeedMps);
            if (speedMps == earlierMps)
            {
                break;
            }
        }

        return direction * speedMps;
    }

    /// <summary>
    /// The velocity along a track that is within one slot's turn, at an airspeed as much nearer to the wanted one as the turn
    /// leaves force for.
    /// </summary>
    private static Point Throttled(UavLimits limits, Point velocityMps, Point track, double wantedMps)
    {
        var direction = Steering.DirectionOf(track);
        var airspeedMps = limits.AirspeedMps(velocityMps);
        foreach (var share in ThrottleShares)
        {
            var changeMps = share * limits.MaxChangeMps;
            var nextMps = Math.Clamp(wantedMps, airspeedMps - changeMps, airspeedMps + changeMps);
            var throttledMps = direction * limits.GroundSpeedMps(direction, nextMps);
            if (throttledMps.DistanceTo(velocityMps) <= limits.MaxChangeMps)
            {
                return throttledMps;
            }
        }

        return direction * limits.GroundSpeedMps(direction, airspeedMps);
    }

    /// <summary>An airspeed a little below the wanted one that covers a way in whole slots, if the airframe has one.</summary>
    private static double TimedAirspeedMps(UavLimits limits, Point way, double wantedMps)
    {
        var stepM = limits.GroundSpeedMps(Steering.DirectionOf(way), wantedMps) * limits.SlotS;
        var slots = Math.Max(1, Math.Ceiling((way.LengthM / stepM) - RoundingSlots));
        var velocityMps = way * (1 / (slots * limits.SlotS));
        var airspeedMps = limits.AirspeedMps(velocityMps);
        var isFlyable = airspeedMps >= limits.Uav.Airframe.MinSpeedMps && airspeedMps > limits.WindSpeedMps;
        return isFlyable ? Math.Min(airspeedMps, wantedMps) : wantedMps;
    }
}
