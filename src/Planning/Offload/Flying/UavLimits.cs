using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Flying;

/// <summary>
/// How one UAV can move in its mission's wind. It flies straight at one velocity within a slot, so its acceleration is the
/// change of that velocity from one slot to the next. Velocities are over the ground unless they are called airspeeds.
/// </summary>
internal sealed class UavLimits
{
    /// <summary>A fixed wing's circle is this much wider than it must be, which leaves it force to change speed.</summary>
    private const double CircleMargin = 1.05;

    // However long a slot is, a circle's radius is at least so many slots of flight.
    private const double MinRadiusSteps = 2;

    // A fixed wing loiters at least this many times as fast as the wind, if it can, so that it makes headway against it.
    private const double HeadwayWinds = 1.5;

    private static readonly double BankedTurnMps2 = FlightModel.GravityMps2 * double.TanPi(FlightModel.MaxBankDeg / 180);

    /// <param name="slotS">The mission's slot, or the longer step of a trial flight.</param>
    public UavLimits(Uav uav, Wind wind, double slotS)
    {
        Uav = uav;
        SlotS = slotS;
        WindMps = wind.SpeedMps > 0 ? wind.VelocityMps : default;
        WindSpeedMps = wind.SpeedMps;

        var givenMps2 = uav.AccelerationMps2 ?? double.PositiveInfinity;
        AccelerationMps2 = CanHover ? givenMps2 : Math.Min(givenMps2, BankedTurnMps2);

        // No change of velocity can be as large as this, so it stands for no limit and keeps the arithmetic finite.
        var unlimitedMps = 4 * uav.Airframe.MaxSpeedMps;
        MaxChangeMps = Math.Min(AccelerationMps2 * slotS, unlimitedMps);
        if (!CanHover)
        {
            LoiterMps = Math.Min(Math.Max(uav.Airframe.MinPowerSpeedMps, HeadwayWinds * WindSpeedMps), uav.MaxSpeedMps);
        }
    }

    public Uav Uav { get; }

    public double SlotS { get; }

    public Point WindMps { get; }

    public double WindSpeedMps { get; }

    public bool CanHover => Uav.Airframe.CanHover;

    /// <summary>Infinite for a multirotor that was given no limit. A fixed wing's bank always limits it.</summary>
    public double AccelerationMps2 { get; }

    /// <summary>The most that its velocity changes from one slot to the next.</summary>
    public double MaxChangeMps { get; }

    /// <summary>The airspeed at which a fixed wing waits and turns. It is 0 for a multirotor.</summary>
    public double LoiterMps { get; }

    /// <summary>How far a fixed wing's widest circle can reach from a place on it. It is 0 for a multirotor.</summary>
    public double TurningRoomM => 2 * CircleRadiusM(Uav.MaxSpeedMps);

    public static UavLimits Of(OffloadMission mission, Uav uav) => new(uav, mission.Wind, mission.SlotS);

    public double AirspeedMps(Point velocityMps) => velocityMps.DistanceTo(WindMps);

    /// <summary>The speed over the ground, along a unit direction, at an airspeed that is above the wind's.</summary>
    public double GroundSpeedMps(Point direction, double airspeedMps)
    {
        var tailwindMps = WindMps.Dot(direction);
        var crosswindMps = Steering.LeftOf(direction).Dot(WindMps);
        return tailwindMps + Math.Sqrt(Math.Max(0, (airspeedMps * airspeedMps) - (crosswindMps * crosswindMps)));
    }

    /// <summary>A multirotor's velocity, slowed if need be to keep within its top airspeed.</summary>
    public Point Capped(Point velocityMps)
    {
        if (Uav.IsParked)
        {
            return default;
        }

        if (AirspeedMps(velocityMps) <= Uav.MaxSpeedMps)
        {
            return velocityMps;
        }

        var direction = Steering.DirectionOf(velocityMps);
        return direction * GroundSpeedMps(direction, Uav.MaxSpeedMps);
    }

    /// <summary>
    /// The radius of the circle over the ground that a fixed wing can hold at an airspeed, where it runs downwind too. It is 0
    /// for a multirotor.
    /// </summary>
    public double CircleRadiusM(double airspeedMps)
    {
        if (CanHover)
        {
            return 0;
        }

        var downwindMps = airspeedMps + WindSpeedMps;
        return Math.Max(CircleMargin * downwindMps * downwindMps / AccelerationMps2, MinRadiusSteps * downwindMps * SlotS);
    }

    /// <summary>How many slots a multirotor moves in, if it flies the first at a speed and then brakes fully.</summary>
    public double SlotsToStop(double speedMps) => Math.Ceiling(speedMps / MaxChangeMps);

    /// <summary>How far such a multirotor has gone after a number of slots, which may be infinite.</summary>
    public double BrakingM(double speedMps, double slots)
    {
        var moving = Math.Min(slots, SlotsToStop(speedMps));
        return SlotS * moving * (speedMps - (MaxChangeMps * (moving - 1) / 2));
    }
}
