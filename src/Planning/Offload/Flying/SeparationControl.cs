// Turns the UAVs' courses into moves that keep them apart at every instant of a slot. UAVs choose one at a time, those
// going home first. Each takes the first of a few moves that clears the moves already chosen, and clears the others
// where they stand. So standing still is always safe for whoever chooses later. Quadratic in the UAVs.

using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Flying;

/// <summary>Keeps the paper's UAVs apart, and inside the fence: multirotors in calm air that change speed at once.</summary>
internal sealed class SeparationControl(OffloadMission mission) : TrafficControl
{
    public override Clearance[] Clear(Clearance[] now, UavState[] uavs)
    {
        var next = Array.ConvertAll(now, clearance => new Clearance(clearance.Place));
        var returning = InPhase(uavs, UavPhase.Returning).ToArray();
        foreach (var uav in returning)
        {
            next[uav] = ClearMove(uav, uavs[uav].Course, now, next, uavs);
        }

        foreach (var uav in InPhase(uavs, UavPhase.Serving))
        {
            var course = uavs[uav].Course;
            foreach (var other in returning)
            {
                var way = new HomewardWay(
                    now[other].Place, mission.Uavs[other].Home, uavs[other].Course.SpeedMps, mission.SlotS, stepAsideS: 0);
                course = way.KeepOff(now[uav].Place, course, mission.SeparationM, mission.Uavs[uav].MaxSpeedMps);
            }

            next[uav] = ClearMove(uav, course, now, next, uavs);
        }

        return next;
    }

    private Clearance ClearMove(int uav, Course course, Clearance[] now, Clearance[] next, UavState[] uavs)
    {
        var place = ChoosePlace(uav, course, now, next, uavs);
        return new Clearance(place) { VelocityMps = (place - now[uav].Place) * (1 / mission.SlotS) };
    }

    /// <summary>The end of the first of <see cref="Steering.Alternatives"/> that is allowed, or else where it is.</summary>
    private Point ChoosePlace(int uav, Course course, Clearance[] now, Clearance[] next, UavState[] uavs)
    {
        var from = now[uav].Place;
        var straight = from.Toward(course.Goal, Math.Min(course.SpeedMps, mission.Uavs[uav].MaxSpeedMps) * mission.SlotS);
        if (straight == from)
        {
            return from;
        }

        // Only a UAV that must get home goes farther from its goal to find a way round.
        var mayDetour = uavs[uav].Phase == UavPhase.Returning;
        foreach (var (degrees, stepShare) in Steering.Alternatives)
        {
            // The straight move is taken as it is, so that it ends exactly on a goal within reach.
            var isStraight = degrees == 0 && stepShare == 1;
            var to = isStraight ? straight : from + (Steering.RotateLeft(straight - from, degrees) * stepShare);
            var isUseful = mayDetour || to.DistanceTo(course.Goal) < from.DistanceTo(course.Goal);
            if (isUseful && !LeavesFence(from, to) && IsClear(uav, to, now, next, uavs))
            {
                return to;
            }
        }

        return from;
    }

    private bool LeavesFence(Point from, Point to) => mission.Fence is { } fence && fence.Contains(from) && !fence.Contains(to);

    /// <summary>Whether a move keeps its gap from every other UAV's move throughout the slot.</summary>
    private bool IsClear(int uav, Point to, Clearance[] now, Clearance[] next, UavState[] uavs)
    {
        var gapM = mission.SeparationM;
        for (var other = 0; other < now.Length; other++)
        {
            // Seen from the other UAV, this one moves in a straight line between these two offsets.
            var before = now[uav].Place - now[other].Place;
            var after = to - next[other].Place;
            var staysFarEastOrWest = Math.Min(before.XM, after.XM) > gapM || Math.Max(before.XM, after.XM) < -gapM;
            if (staysFarEastOrWest || other == uav)
            {
                continue;
            }

            // Two that start a rounding error too close may still move, as long as they come no closer.
            var squaredLimitM2 = Math.Min(gapM * gapM, before.Dot(before));
            var nearest = default(Point).NearestOn(before, after);
            if (nearest.Dot(nearest) < squaredLimitM2 && !MayOverfly(uav, other, uavs))
            {
                return false;
            }
        }

        return true;
    }

    // Nobody flies over a UAV on the ground, except a returning one whose own pad it would block.
    private bool MayOverfly(int uav, int other, UavState[] uavs) =>
        uavs[uav].Phase == UavPhase.Returning
        && uavs[other].HasLanded
        && uavs[other].Place.DistanceTo(mission.Uavs[uav].Home) < HomewardWay.PadClearanceGaps * mission.SeparationM;
}
