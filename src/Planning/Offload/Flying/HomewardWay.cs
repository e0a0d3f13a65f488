using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Flying;

/// <summary>A returning UAV's pad and the next stretch of its way there, which a serving UAV keeps off.</summary>
/// <param name="stepAsideS">How long the serving UAV needs to get out of the way, beyond one that can move at once.</param>
internal readonly struct HomewardWay(Point start, Point pad, double speedMps, double slotS, double stepAsideS)
{
    /// <summary>How far a serving UAV keeps from the pad, in gaps between the two UAVs.</summary>
    public const double PadClearanceGaps = 2;

    // In gaps too: how far it keeps from the way, and how far off it aims when it gives way.
    private const double WayClearanceGaps = 1.5;
    private const double RetreatGaps = 2.5;

    // The stretch is this much of the way ahead, whichever is longer.
    private const double GiveWayS = 2;
    private const double GiveWaySlots = 2;

    // Two places nearer than this give no direction.
    private const double SamePlaceM = 1e-6;

    /// <summary>The course of a serving UAV at a place, changed if need be to keep off the way and the pad.</summary>
    public Course KeepOff(Point place, Course course, double gapM, double maxSpeedMps)
    {
        var end = start.Toward(pad, speedMps * (Math.Max(GiveWayS, GiveWaySlots * slotS) + stepAsideS));
        var nearestOnWay = place.NearestOn(start, end);
        if (place.DistanceTo(nearestOnWay) < WayClearanceGaps * gapM)
        {
            return new Course(AwayFrom(nearestOnWay, place, gapM), maxSpeedMps);
        }

        if (place.DistanceTo(pad) < PadClearanceGaps * gapM)
        {
            return new Course(AwayFrom(pad, place, gapM), maxSpeedMps);
        }

        if (course.SpeedMps > 0 && course.Goal.DistanceTo(pad) < PadClearanceGaps * gapM)
        {
            return new Course(AwayFrom(pad, place, gapM), course.SpeedMps);
        }

        return course;
    }

    // A UAV that is right on the spot steps aside, at a right angle to the returning UAV's approach.
    private Point AwayFrom(Point spot, Point place, double gapM)
    {
        var direction = place.DistanceTo(spot) > SamePlaceM ? place - spot : Steering.RotateLeft(place - start, 90);
        return spot + (direction * (RetreatGaps * gapM / Math.Max(direction.LengthM, SamePlaceM)));
    }
}
