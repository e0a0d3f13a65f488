// Turns the UAVs' courses into moves that keep them apart at every instant of a slot. UAVs choose one at a time, those
// going home first. Each takes the first of a few moves that clears the moves already chosen, and clears the others
// where they stand. So standing still is always safe for whoever chooses later. Quadratic in the UAVs.

using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Flying;

/// <summary>Where a UAV is, and where its anchor is. They differ only if it cannot hover: see <see cref="Loiter"/>.</summary>
[GenerateSerializer, Immutable, Alias("clearance")]
internal readonly record struct Clearance([property: Id(0)] Point Place, [property: Id(1)] Point Anchor);

internal sealed class SeparationControl(OffloadMission mission)
{
    private const double GiveWayS = 2;

    // Turning right first lets two UAVs that meet head on pass each other.
    private static readonly (double Degrees, double Length)[] Alternatives =
    [
        (0, 1), (-30, 1), (30, 1), (-60, 1), (60, 1), (0, 0.5), (-60, 0.5), (60, 0.5), (-90, 1), (90, 1), (0, 0.25),
        (-90, 0.5), (90, 0.5), (-120, 1), (120, 1), (-150, 1), (150, 1),
    ];

    private readonly double[] _loiterStepM = [.. mission.Uavs.Select((_, uav) => Loiter.SpeedMps(mission, uav) * mission.SlotS)];

    /// <summary>Where every UAV will be at the start of the next slot.</summary>
    public Clearance[] Clear(Clearance[] now, UavState[] uavs)
    {
        var next = now.ToArray();
        var returning = Enumerable.Range(0, uavs.Length).Where(uav => uavs[uav].Phase == UavPhase.Returning).ToArray();
        var serving = Enumerable.Range(0, uavs.Length).Where(uav => uavs[uav].Phase == UavPhase.Serving);
        foreach (var uav in returning.Concat(serving))
        {
            var course = uavs[uav].Course;
            foreach (var other in uavs[uav].Phase == UavPhase.Serving ? returning : [])
            {
                course = GiveWay(uav, other, course, now, uavs[other].Course);
            }

            var anchor = Choose(uav, course, now, next, uavs);
            var longestStepM = mission.Uavs[uav].MaxSpeedMps * mission.SlotS;
            next[uav] = new Clearance(Loiter.Follow(now[uav].Place, anchor, _loiterStepM[uav], longestStepM), anchor);
        }

        return next;
    }

    private static Point Turn(Point step, double degrees)
    {
        var (sin, cos) = double.SinCosPi(degrees / 180);
        return new Point((step.XM * cos) - (step.YM * sin), (step.XM * sin) + (step.YM * cos));
    }

    private double GapM(int a, int b) => mission.SeparationM + _loiterStepM[a] + _loiterStepM[b];

    // A serving UAV keeps off the home of one that is coming in to land, and off the next stretch of its way.
    private Course GiveWay(int uav, int other, Course course, Clearance[] now, Course homeward)
    {
        var (anchor, pad, gapM) = (now[uav].Anchor, mission.Uavs[other].Home, GapM(uav, other));
        var ahead = now[other].Anchor.Toward(pad, homeward.SpeedMps * Math.Max(GiveWayS, 2 * mission.SlotS));
        var way = anchor.NearestOn(now[other].Anchor, ahead);
        return anchor.DistanceTo(way) < 1.5 * gapM ? Away(way, mission.Uavs[uav].MaxSpeedMps)
            : anchor.DistanceTo(pad) < 2 * gapM ? Away(pad, mission.Uavs[uav].MaxSpeedMps)
            : course.SpeedMps > 0 && course.Goal.DistanceTo(pad) < 2 * gapM ? Away(pad, course.SpeedMps)
            : course;

        Course Away(Point from, double speedMps)
        {
            var aside = anchor.DistanceTo(from) > 1e-6 ? anchor - from : Turn(anchor - now[other].Anchor, 90);
            return new Course(from + (aside * (2.5 * gapM / Math.Max(aside.LengthM, 1e-6))), speedMps);
        }
    }

    private Point Choose(int uav, Course course, Clearance[] now, Clearance[] next, UavState[] uavs)
    {
        var from = now[uav].Anchor;
        var straight = from.Toward(course.Goal, Math.Min(course.SpeedMps, mission.Uavs[uav].MaxSpeedMps) * mission.SlotS);
        if (straight == from)
        {
            return from;
        }

        foreach (var (degrees, length) in Alternatives)
        {
            var to = degrees == 0 && length == 1 ? straight : from + (Turn(straight - from, degrees) * length);

            // Only a UAV that must get home goes farther from its goal to find a way round.
            if ((uavs[uav].Phase == UavPhase.Returning || to.DistanceTo(course.Goal) < from.DistanceTo(course.Goal))
                && (mission.Fence is not { } fence || fence.Contains(to) || !fence.Contains(from))
                && IsClear(uav, to, now, next, uavs))
            {
                return to;
            }
        }

        return from;
    }

    private bool IsClear(int uav, Point to, Clearance[] now, Clearance[] next, UavState[] uavs)
    {
        for (var other = 0; other < now.Length; other++)
        {
            var (before, after) = (now[uav].Anchor - now[other].Anchor, to - next[other].Anchor);
            var gapM = GapM(uav, other);
            if (Math.Min(before.XM, after.XM) > gapM || Math.Max(before.XM, after.XM) < -gapM)
            {
                continue;
            }

            // Two that start a rounding error too close may still move, as long as they come no closer.
            var limitM2 = Math.Min(gapM * gapM, before.Dot(before));
            var nearest = default(Point).NearestOn(before, after);
            if (other != uav && nearest.Dot(nearest) < limitM2 && !LandsBeside(uav, other, uavs))
            {
                return false;
            }
        }

        return true;
    }

    // Nobody flies over a UAV on the ground, except one whose own home would be walled in by it.
    private bool LandsBeside(int uav, int other, UavState[] uavs) =>
        uavs[uav].Phase == UavPhase.Returning && uavs[other].HasLanded
        && uavs[other].Place.DistanceTo(mission.Uavs[uav].Home) < 2 * GapM(uav, other);
}
