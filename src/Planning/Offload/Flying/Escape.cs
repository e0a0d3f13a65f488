using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Flying;

/// <summary>What a UAV with momentum does from the next slot on if it is never cleared for anything else.</summary>
internal enum EscapeKind
{
    /// <summary>A multirotor brakes in a straight line, and hovers.</summary>
    Brake,

    CircleLeft,
    CircleRight,

    /// <summary>A fixed wing that is lined up with its home flies straight on, and lands there.</summary>
    Land,
}

/// <summary>One slot's move, and the flight that follows it for all time if no other is cleared.</summary>
internal readonly struct Escape
{
    // Two circles are flown in step if their radii and airspeeds agree to this share.
    private const double InStepShare = 1e-11;

    // In wind, the distance along a circle between two fixed wings varies this much more than their speeds alone explain.
    private const double WindLagMargin = 1.1;

    private readonly UavLimits _limits;

    /// <param name="place">Where the slot begins.</param>
    /// <param name="velocityMps">The velocity in the slot.</param>
    public Escape(UavLimits limits, Point place, Point velocityMps, EscapeKind kind)
    {
        _limits = limits;
        Place = place;
        VelocityMps = velocityMps;
        Kind = kind;
        Start = place;
        switch (kind)
        {
            case EscapeKind.Brake:
                End = PlaceAfter(double.PositiveInfinity);
                break;
            case EscapeKind.Land:
                var runM = place.DistanceTo(limits.Uav.Home) + (velocityMps.LengthM * limits.SlotS);
                End = place + (Steering.DirectionOf(velocityMps) * runM);
                break;
            default:
                Start = WingSteering.CentreOf(limits, place, velocityMps, SideOf(kind));
                End = Start;
                RadiusM = limits.CircleRadiusM(limits.AirspeedMps(velocityMps));
                break;
        }
    }

    public Point Place { get; }

    public Point VelocityMps { get; }

    public EscapeKind Kind { get; }

    /// <summary>The whole flight stays within <see cref="RadiusM"/> of the line from here to <see cref="End"/>.</summary>
    public Point Start { get; }

    /// <summary>Where a multirotor comes to rest, the centre of a circle, or a place just beyond the landing.</summary>
    public Point End { get; }

    public double RadiusM { get; }

    public static int SideOf(EscapeKind kind) => kind == EscapeKind.CircleRight ? WingSteering.Right : WingSteering.Left;

    /// <summary>Whether the two UAVs stay at least a distance apart at every instant from now on.</summary>
    public bool Clears(in Escape other, double gapM)
    {
        var reachM = Start.DistanceTo(End) + RadiusM + other.Start.DistanceTo(other.End) + other.RadiusM + gapM;
        if (Start.DistanceTo(other.Start) > reachM || SureGapM(other) >= gapM)
        {
            return true;
        }

        return Kind == EscapeKind.Brake && other.Kind == EscapeKind.Brake && BrakesClearOf(other, gapM);
    }

    /// <summary>A distance that the two UAVs are sure to keep. It is negative if their ground overlaps.</summary>
    public double SureGapM(in Escape other)
    {
        var apartM = LinesApartM(Start, End, other.Start, other.End) - RadiusM - other.RadiusM;
        if (!CirclesInStepWith(other))
        {
            return apartM;
        }

        if (Kind == other.Kind)
        {
            return Math.Max(apartM, SameWayGapM(other));
        }

        return _limits.WindSpeedMps == 0 ? Math.Max(apartM, OppositeWaysGapM(other)) : apartM;
    }

    private static double LinesApartM(Point a, Point b, Point c, Point d)
    {
        if (Straddles(a, b, c, d) && Straddles(c, d, a, b))
        {
            return 0;
        }

        var fromFirstM = Math.Min(a.DistanceTo(a.NearestOn(c, d)), b.DistanceTo(b.NearestOn(c, d)));
        var fromSecondM = Math.Min(c.DistanceTo(c.NearestOn(a, b)), d.DistanceTo(d.NearestOn(a, b)));
        return Math.Min(fromFirstM, fromSecondM);

        static bool Straddles(Point from, Point to, Point one, Point another)
        {
            var left = Steering.LeftOf(to - from);
            return left.Dot(one - from) * left.Dot(another - from) < 0;
        }
    }

    /// <summary>Where a braking multirotor is after a number of slots.</summary>
    private Point PlaceAfter(double slots) =>
        Place + (Steering.DirectionOf(VelocityMps) * _limits.BrakingM(VelocityMps.LengthM, slots));

    /// <summary>Follows two multirotors until both are at rest, and skips the slots in which they cannot close the gap.</summary>
    private bool BrakesClearOf(in Escape other, double gapM)
    {
        var slots = Math.Max(_limits.SlotsToStop(VelocityMps.LengthM), other._limits.SlotsToStop(other.VelocityMps.LengthM));
        var maxClosingM = (VelocityMps.LengthM + other.VelocityMps.LengthM) * _limits.SlotS;
        var slot = 0.0;
        while (slot < slots)
        {
            // Seen from the other UAV, this one moves in a straight line between these two offsets.
            var before = PlaceAfter(slot) - other.PlaceAfter(slot);
            var after = PlaceAfter(slot + 1) - other.PlaceAfter(slot + 1);
            if (default(Point).NearestOn(before, after).LengthM < gapM)
            {
                return false;
            }

            slot += 1 + Math.Max(0, Math.Floor((after.LengthM - gapM) / maxClosingM));
        }

        return true;
    }

    private bool CirclesInStepWith(in Escape other)
    {
        if (RadiusM == 0 || Math.Abs(RadiusM - other.RadiusM) > InStepShare * RadiusM)
        {
            return false;
        }

        var airspeedMps = _limits.AirspeedMps(VelocityMps);
        return Math.Abs(airspeedMps - other._limits.AirspeedMps(other.VelocityMps)) <= InStepShare * airspeedMps;
    }

    /// <summary>
    /// Two fixed wings that circle in step may share ground. From one to the other is the step between their centres, which
    /// stays as it is, plus the step between their places on the circle, which turns and keeps nearly the same length.
    /// </summary>
    private double SameWayGapM(in Escape other)
    {
        var centresM = Start.DistanceTo(other.Start);
        var lagM = (Place - Start).DistanceTo(other.Place - other.Start);
        var airspeedMps = _limits.AirspeedMps(VelocityMps);
        var windMps = _limits.WindSpeedMps;
        var stretch = windMps > 0 ? WindLagMargin * (airspeedMps + windMps) / (airspeedMps - windMps) : 1;

        // Between the ends of a slot, both fly inside the circle.
        var halfChordSine = (airspeedMps + windMps) * _limits.SlotS / (2 * RadiusM);
        var shortestLagM = lagM / stretch * Math.Sqrt(1 - (halfChordSine * halfChordSine));
        return Math.Max(centresM - (lagM * stretch), shortestLagM - centresM);
    }

    /// <summary>If they circle opposite ways, the step between their places on the circle swings along one line.</summary>
    private double OppositeWaysGapM(in Escape other)
    {
        var lag = (Place - Start) - (other.Place - other.Start);
        var across = (Place - Start) + (other.Place - other.Start);
        var swing = Steering.DirectionOf(lag.LengthM > across.LengthM ? lag : Steering.LeftOf(across)) * (2 * RadiusM);
        var centres = Start - other.Start;
        return default(Point).NearestOn(centres - swing, centres + swing).LengthM;
    }
}
