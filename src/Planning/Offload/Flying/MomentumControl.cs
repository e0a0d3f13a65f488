// Turns courses into moves for UAVs that cannot stop at once, or that fly in wind. Every UAV always has an escape: a multirotor
// brakes, and a fixed wing circles or lands. The escapes keep the UAVs apart for all time. UAVs choose one at a time, those going
// home first, and each takes the first move after which it still has such an escape. If there is none it flies the escape that
// it had, which is always safe. Quadratic in the UAVs.

using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Flying;

/// <summary>Keeps a mission's UAVs within their accelerations and airspeeds, apart, and inside its fence.</summary>
internal sealed class MomentumControl(OffloadMission mission) : TrafficControl
{
    /// <summary>A fixed wing keeps this much more than the separation, for the rounding in hours of circling.</summary>
    public const double WingSlackM = 1e-3;

    // A move that ends this near to its goal ends on it.
    private const double RoundingM = 1e-10;

    // A fixed wing is lined up to land if its track passes this near to its home.
    private const double LinedUpM = 1e-3;

    // Left comes first for all, because fixed wings that circle the same way can share ground.
    private static readonly EscapeKind[] WingEscapes = [EscapeKind.Land, EscapeKind.CircleLeft, EscapeKind.CircleRight];

    private readonly UavLimits[] _limits = [.. mission.Uavs.Select(uav => UavLimits.Of(mission, uav))];

    public override Clearance[] Clear(Clearance[] now, UavState[] uavs)
    {
        Clearance[] flying = [.. now.Select((clearance, uav) => Resumed(uav, clearance, uavs[uav]))];
        Escape[] escapes = [.. flying.Select((clearance, uav) => Continued(uav, clearance, uavs[uav]))];
        Escape[] unchosen = [.. escapes];
        var courses = Array.ConvertAll(uavs, uav => uav.Course);
        var returning = InPhase(uavs, UavPhase.Returning).ToArray();
        foreach (var uav in returning.Concat(InPhase(uavs, UavPhase.Serving)))
        {
            if (uavs[uav].Phase == UavPhase.Serving)
            {
                courses[uav] = GivingWay(uav, courses, returning, unchosen);
            }

            escapes[uav] = Choose(uav, courses[uav], flying, escapes, uavs);
        }

        return [.. escapes.Select((escape, uav) => Flown(escape, courses[uav], flying[uav]))];
    }

    /// <summary>A fixed wing that was lost, or was stored before it had a velocity, takes up a circle where it is.</summary>
    private Clearance Resumed(int uav, Clearance now, UavState state)
    {
        var limits = _limits[uav];
        if (limits.CanHover || !state.IsAirborne || now.Escape != EscapeKind.Brake)
        {
            return now;
        }

        var north = new Point(0, 1);
        var velocityMps = north * limits.GroundSpeedMps(north, limits.LoiterMps);
        return now with { VelocityMps = velocityMps, Escape = EscapeKind.CircleLeft, IsDisturbed = true };
    }

    /// <summary>The next slot of the escape that a UAV has. One that has landed or is lost stays put.</summary>
    private Escape Continued(int uav, Clearance now, UavState state)
    {
        var limits = _limits[uav];
        if (!state.IsAirborne)
        {
            return new Escape(limits, now.Place, default, EscapeKind.Brake);
        }

        if (limits.CanHover)
        {
            return new Escape(limits, now.Place, RotorSteering.Braked(limits, now.VelocityMps), EscapeKind.Brake);
        }

        // Only a report can take a fixed wing off its line to land.
        if (now.Escape == EscapeKind.Land && (!now.IsDisturbed || IsLinedUp(uav, now.Place, now.VelocityMps, state)))
        {
            return new Escape(limits, now.Place, now.VelocityMps, EscapeKind.Land);
        }

        var kind = now.Escape == EscapeKind.Land ? EscapeKind.CircleLeft : now.Escape;
        return new Escape(limits, now.Place, WingSteering.Circling(limits, now.VelocityMps, Escape.SideOf(kind)), kind);
    }

    private Clearance Flown(Escape escape, Course course, Clearance now)
    {
        var end = escape.Place + (escape.VelocityMps * mission.SlotS);
        var arrives = course.SpeedMps > 0 && end.DistanceTo(course.Goal) < RoundingM;
        return now with { Place = arrives ? course.Goal : end, VelocityMps = escape.VelocityMps, Escape = escape.Kind };
    }

    /// <summary>A serving UAV's course, changed if need be so that its escape keeps off the ways of the returning UAVs.</summary>
    private Course GivingWay(int uav, Course[] courses, int[] returning, Escape[] escapes)
    {
        var course = courses[uav];
        foreach (var other in returning)
        {
            var gapM = mission.SeparationM + escapes[uav].RadiusM + escapes[other].RadiusM;
            var stepAsideS = 2 * Math.Sqrt(gapM / _limits[uav].AccelerationMps2);
            var pad = mission.Uavs[other].Home;
            var way = new HomewardWay(escapes[other].End, pad, courses[other].SpeedMps, mission.SlotS, stepAsideS);
            course = way.KeepOff(escapes[uav].End, course, gapM, mission.Uavs[uav].MaxSpeedMps);
        }

        return course;
    }

    /// <summary>The first move toward a course that leaves a safe escape, or else the next slot of the present escape.</summary>
    private Escape Choose(int uav, Course course, Clearance[] now, Escape[] escapes, UavState[] uavs)
    {
        foreach (var escape in Options(uav, course, now[uav], uavs[uav]))
        {
            if (KeepsInsideFence(uav, escapes[uav], escape) && IsClear(uav, escape, now, escapes, uavs))
            {
                return escape;
            }
        }

        return escapes[uav];
    }

    private IEnumerable<Escape> Options(int uav, Course course, Clearance now, UavState state)
    {
        var limits = _limits[uav];
        var isReturning = state.Phase == UavPhase.Returning;
        if (limits.CanHover)
        {
            return RotorSteering.Choices(limits, now, course, mayDetour: isReturning)
                .Select(velocityMps => new Escape(limits, now.Place, velocityMps, EscapeKind.Brake));
        }

        return
            from velocityMps in WingSteering.Choices(limits, now, course, isLanding: isReturning)
            from kind in WingEscapes
            where kind != EscapeKind.Land || IsLinedUp(uav, now.Place, velocityMps, state)
            select new Escape(limits, now.Place, velocityMps, kind);
    }

    private bool IsLinedUp(int uav, Point place, Point velocityMps, UavState state)
    {
        var way = mission.Uavs[uav].Home - place;
        var asideM = Math.Abs(Steering.LeftOf(Steering.DirectionOf(velocityMps)).Dot(way));
        return state.Phase == UavPhase.Returning && way.Dot(velocityMps) > 0 && asideM < LinedUpM;
    }

    /// <summary>A fixed wing has room to turn beyond the fence. A UAV that is outside already is free to come back.</summary>
    private bool KeepsInsideFence(int uav, in Escape present, in Escape next)
    {
        if (mission.Fence is not { } fence)
        {
            return true;
        }

        var roomM = _limits[uav].TurningRoomM;
        return fence.Grown(roomM - next.RadiusM - RoundingM).Contains(next.End)
            || !fence.Grown(roomM - present.RadiusM + WingSlackM).Contains(present.End);
    }

    private bool IsClear(int uav, in Escape escape, Clearance[] now, Escape[] escapes, UavState[] uavs)
    {
        for (var other = 0; other < escapes.Length; other++)
        {
            // Only a serving multirotor keeps off a UAV that is on the ground.
            var mayOverfly = uavs[other].HasLanded && (uavs[uav].Phase == UavPhase.Returning || !_limits[uav].CanHover);
            if (other != uav && !mayOverfly && !escape.Clears(escapes[other], NeededGapM(uav, other, now, escapes)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Two that rounding or a report has left too close may still move, as long as they come no closer.</summary>
    private double NeededGapM(int a, int b, Clearance[] now, Escape[] escapes)
    {
        if (escapes[a].Kind == EscapeKind.Brake && escapes[b].Kind == EscapeKind.Brake)
        {
            var squaredM2 = now[a].Place.SquaredDistanceTo(now[b].Place);
            return squaredM2 < mission.SeparationM * mission.SeparationM ? Math.Sqrt(squaredM2) : mission.SeparationM;
        }

        if (mission.SeparationM == 0)
        {
            return double.NegativeInfinity;
        }

        var gapM = mission.SeparationM + WingSlackM;
        var isDisturbed = now[a].IsDisturbed || now[b].IsDisturbed;
        return isDisturbed ? Math.Min(gapM, escapes[a].SureGapM(escapes[b])) : gapM;
    }
}
