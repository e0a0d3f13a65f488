// Turns the UAVs' courses into moves that keep them apart at every instant of a slot. UAVs choose one at a time, those
// going home first. Each takes the first of a few moves that clears the moves already chosen, and clears the others
// where they stand. So standing still is always safe for whoever chooses later. Quadratic in the UAVs.

using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Flying;

/// <summary>Where a UAV is, and where its anchor is. They differ only if it cannot hover: see <see cref="Loiter"/>.</summary>
[GenerateSerializer, Immutable, Alias("clearance")]
internal readonly record struct Clearance([property: Id(0)] Point Place, [property: Id(1)] Point Anchor);

/// <summary>Keeps a mission's UAVs apart, and inside its fence. It moves their anchors, and the UAVs follow those.</summary>
internal sealed class SeparationControl(OffloadMission mission)
{
    // A serving UAV keeps off this much of a returning UAV's way ahead, whichever is longer.
    private const double GiveWayS = 2;
    private const double GiveWaySlots = 2;

    // In gaps between the two UAVs: how far it keeps from that way and from the pad, and how far off it aims when it gives way.
    private const double WayClearanceGaps = 1.5;
    private const double PadClearanceGaps = 2;
    private const double RetreatGaps = 2.5;

    // Two places nearer than this give no direction.
    private const double SamePlaceM = 1e-6;

    // The moves to try, in order, as a turn to the left and a share of the straight step. Turning right first lets two UAVs
    // that meet head on pass each other.
    private static readonly (double Degrees, double StepShare)[] Alternatives =
    [
        (0, 1), (-30, 1), (30, 1), (-60, 1), (60, 1), (0, 0.5), (-60, 0.5), (60, 0.5), (-90, 1), (90, 1), (0, 0.25),
        (-90, 0.5), (90, 0.5), (-120, 1), (120, 1), (-150, 1), (150, 1),
    ];

    private readonly double[] _loiterStepM = [.. mission.Uavs.Select((_, uav) => Loiter.SpeedMps(mission, uav) * mission.SlotS)];

    /// <summary>Where every UAV will be at the start of the next slot. One that has landed or is lost stays put.</summary>
    public Clearance[] Clear(Clearance[] now, UavState[] uavs)
    {
        var next = now.ToArray();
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
                course = GiveWay(uav, course, other, uavs[other].Course.SpeedMps, now);
            }

            next[uav] = ClearMove(uav, course, now, next, uavs);
        }

        return next;
    }

    private static IEnumerable<int> InPhase(UavState[] uavs, UavPhase phase) =>
        Enumerable.Range(0, uavs.Length).Where(uav => uavs[uav].Phase == phase);

    private static Point RotateLeft(Point step, double degrees)
    {
        var (sin, cos) = double.SinCosPi(degrees / 180);
        return new Point((step.XM * cos) - (step.YM * sin), (step.XM * sin) + (step.YM * cos));
    }

    /// <summary>The least distance between two UAVs' anchors that keeps the UAVs themselves separated.</summary>
    private double GapM(int a, int b) => mission.SeparationM + _loiterStepM[a] + _loiterStepM[b];

    /// <summary>A serving UAV's course, changed if need be to keep off a returning UAV's pad and its way ahead.</summary>
    private Course GiveWay(int uav, Course course, int returning, double returningMps, Clearance[] now)
    {
        var anchor = now[uav].Anchor;
        var maxSpeedMps = mission.Uavs[uav].MaxSpeedMps;
        var gapM = GapM(uav, returning);
        var pad = mission.Uavs[returning].Home;
        var wayStart = now[returning].Anchor;
        var wayEnd = wayStart.Toward(pad, returningMps * Math.Max(GiveWayS, GiveWaySlots * mission.SlotS));

        var nearestOnWay = anchor.NearestOn(wayStart, wayEnd);
        if (anchor.DistanceTo(nearestOnWay) < WayClearanceGaps * gapM)
        {
            return AwayFrom(nearestOnWay, maxSpeedMps);
        }

        if (anchor.DistanceTo(pad) < PadClearanceGaps * gapM)
        {
            return AwayFrom(pad, maxSpeedMps);
        }

        if (course.SpeedMps > 0 && course.Goal.DistanceTo(pad) < PadClearanceGaps * gapM)
        {
            return AwayFrom(pad, course.SpeedMps);
        }

        return course;

        // A UAV that is right on the place steps aside, at a right angle to the returning UAV's approach.
        Course AwayFrom(Point place, double speedMps)
        {
            var direction = anchor.DistanceTo(place) > SamePlaceM ? anchor - place : RotateLeft(anchor - wayStart, 90);
            var scale = RetreatGaps * gapM / Math.Max(direction.LengthM, SamePlaceM);
            return new Course(place + (direction * scale), speedMps);
        }
    }

    private Clearance ClearMove(int uav, Course course, Clearance[] now, Clearance[] next, UavState[] uavs)
    {
        var anchor = ChooseAnchor(uav, course, now, next, uavs);
        var maxStepM = mission.Uavs[uav].MaxSpeedMps * mission.SlotS;
        return new Clearance(Loiter.Follow(now[uav].Place, anchor, _loiterStepM[uav], maxStepM), anchor);
    }

    /// <summary>The end of the first of <see cref="Alternatives"/> that is allowed, or else the anchor as it is.</summary>
    private Point ChooseAnchor(int uav, Course course, Clearance[] now, Clearance[] next, UavState[] uavs)
    {
        var from = now[uav].Anchor;
        var straight = from.Toward(course.Goal, Math.Min(course.SpeedMps, mission.Uavs[uav].MaxSpeedMps) * mission.SlotS);
        if (straight == from)
        {
            return from;
        }

        // Only a UAV that must get home goes farther from its goal to find a way round.
        var mayDetour = uavs[uav].Phase == UavPhase.Returning;
        foreach (var (degrees, stepShare) in Alternatives)
        {
            // The straight move is taken as it is, so that it ends exactly on a goal within reach.
            var isStraight = degrees == 0 && stepShare == 1;
            var to = isStraight ? straight : from + (RotateLeft(straight - from, degrees) * stepShare);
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
        for (var other = 0; other < now.Length; other++)
        {
            // Seen from the other UAV, this one moves in a straight line between these two offsets.
            var before = now[uav].Anchor - now[other].Anchor;
            var after = to - next[other].Anchor;
            var gapM = GapM(uav, other);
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
        && uavs[other].Place.DistanceTo(mission.Uavs[uav].Home) < PadClearanceGaps * GapM(uav, other);
}
