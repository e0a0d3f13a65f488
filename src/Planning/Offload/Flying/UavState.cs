using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload.Flying;

/// <summary>What a UAV is doing in an offload mission. <see cref="OffloadPilot"/> has the transitions.</summary>
internal enum UavPhase
{
    /// <summary>Taking clients' work, and flying as the policy steers it.</summary>
    Serving,

    /// <summary>Flying home, in time to land with its reserve. It serves nobody.</summary>
    Returning,

    /// <summary>On the ground at home.</summary>
    Landed,

    /// <summary>On the ground elsewhere, because its way home stayed blocked until it reached its reserve.</summary>
    LandedAway,

    /// <summary>
    /// An outside UAV that has stopped reporting. It serves nobody, and the others keep clear of its last place.
    /// </summary>
    Lost,
}

/// <summary>A flight straight toward a goal at one speed over the ground, which stops there. A fixed wing flies on.</summary>
[GenerateSerializer, Immutable, Alias("course")]
internal readonly record struct Course([property: Id(0)] Point Goal, [property: Id(1)] double SpeedMps)
{
    /// <summary>Stays in place: its speed is 0.</summary>
    public static Course Hold => default;

    /// <summary>A velocity over the ground for a multirotor with momentum to reach and hold, in place of the goal.</summary>
    [Id(2)]
    public Point? HeldVelocityMps { get; init; }

    /// <summary>Holds a velocity. Its goal is where that leads in a second.</summary>
    public static Course Along(Point place, Point velocityMps) =>
        new(place + velocityMps, velocityMps.LengthM) { HeldVelocityMps = velocityMps };
}

/// <summary>A UAV at the start of a slot: what it has flown so far, and what it means to do in the slot.</summary>
/// <param name="EnergyJ">The energy of its flight so far, by the airframe's model.</param>
[GenerateSerializer, Immutable, Alias("uav-state")]
internal readonly record struct UavState(
    [property: Id(0)] Point Place,
    [property: Id(1)] UavPhase Phase,
    [property: Id(2)] Course Course,
    [property: Id(3)] double DistanceM,
    [property: Id(4)] double EnergyJ)
{
    /// <summary>Whether it is known to be flying. A lost UAV is neither airborne nor landed.</summary>
    public bool IsAirborne => Phase is UavPhase.Serving or UavPhase.Returning;

    public bool HasLanded => Phase is UavPhase.Landed or UavPhase.LandedAway;

    /// <summary>How much more has left the battery than the flight model accounts for, by the UAV's own last report.</summary>
    [Id(5)]
    public double UnmodelledJ { get; init; }

    /// <summary>The energy of its take-off, and of its landing once it has landed. <see cref="EnergyJ"/> has neither.</summary>
    [Id(6)]
    public double ClimbJ { get; init; }

    /// <summary>All that has left the battery.</summary>
    public double DrainedJ => EnergyJ + ClimbJ + UnmodelledJ;

    /// <summary>A UAV that has just taken off. If its battery cannot pay for that and a landing, it stays down.</summary>
    public static UavState AtHome(Uav uav, Wind wind)
    {
        var climbJ = uav.ClimbIn(wind)?.EnergyJ ?? 0;
        return 2 * climbJ > uav.BatteryJ - uav.ReserveJ
            ? new(uav.Home, UavPhase.Landed, Course.Hold, 0, 0)
            : new(uav.Home, UavPhase.Serving, Course.Hold, 0, 0) { ClimbJ = climbJ };
    }
}
