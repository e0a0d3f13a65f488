using Fleet.Planning.Elevation;
using Fleet.Planning.Flight.Paths;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Flight;

/// <summary>
/// An airframe in its conditions, with every default settled: what it can fly, and what that costs. Its power curve and its
/// speed limits are of airspeed.
/// </summary>
internal sealed class FlightModel
{
    public const double GravityMps2 = 9.80665;

    /// <summary>The bank of a fixed wing's tightest turn.</summary>
    public const double MaxBankDeg = 45;

    private const double DefaultClimbRateMps = 1.5;

    // A power curve does not give the weight. A multirotor hovers on about 8.4 W for each newton (Zeng, Xu and Zhang 2019),
    // and a small fixed wing weighs about 15 times its least drag.
    private const double HoverWPerN = 8.4;
    private const double LiftToDrag = 15;

    // The defaults of the two autopilots for a multirotor.
    private const double ArdupilotAccelerationMps2 = 2.5;
    private const double Px4AccelerationMps2 = 3;
    private const double Px4MaxGroundSpeedMps = 12;

    public FlightModel(Airframe airframe, FlightConditions conditions)
    {
        Airframe = airframe;
        Conditions = conditions;
        WindMps = conditions.Wind?.VelocityMps ?? default;

        var autopilotMps2 = conditions.Autopilot switch
        {
            Autopilot.Ardupilot => ArdupilotAccelerationMps2,
            Autopilot.Px4 => Px4AccelerationMps2,
            _ => double.PositiveInfinity,
        };
        AccelerationMps2 = Math.Min(conditions.AccelerationMps2 ?? double.PositiveInfinity, autopilotMps2);
        var bankMps2 = GravityMps2 * double.TanPi(MaxBankDeg / 180);
        TurnAccelerationMps2 = airframe.CanHover ? AccelerationMps2 : Math.Min(conditions.AccelerationMps2 ?? bankMps2, bankMps2);

        var isPx4Multirotor = conditions.Autopilot == Autopilot.Px4 && airframe.CanHover;
        MaxGroundSpeedMps = isPx4Multirotor ? Px4MaxGroundSpeedMps : double.PositiveInfinity;

        WeightN = airframe.CanHover ? airframe.PowerW(0) / HoverWPerN : LiftToDrag * airframe.CruiseJPerM;
        ClimbRateMps = conditions.ClimbRateMps ?? DefaultClimbRateMps;
        var aloftW = airframe.CanHover ? PowerW(default) : airframe.PowerW(airframe.MinPowerSpeedMps);
        ClimbJPerM = conditions.ClimbJPerM ?? ((aloftW / ClimbRateMps) + (WeightN / 2));
    }

    public Airframe Airframe { get; }

    public FlightConditions Conditions { get; }

    /// <summary>Null over flat ground.</summary>
    public Terrain? Terrain => Conditions.Terrain;

    /// <summary>The air's velocity over the ground.</summary>
    public Point WindMps { get; }

    /// <summary>The limit on horizontal acceleration. It is infinite where speed may change at once, as in the papers.</summary>
    public double AccelerationMps2 { get; }

    /// <summary>The limit on acceleration across the path. For a fixed wing it is always finite.</summary>
    public double TurnAccelerationMps2 { get; }

    /// <summary>A limit that the autopilot sets beside the airframe's own. Infinite if there is none.</summary>
    public double MaxGroundSpeedMps { get; }

    /// <summary>The greatest ground speed on any heading, which is down the wind.</summary>
    public double TopGroundSpeedMps => Math.Min(Airframe.MaxSpeedMps + WindMps.LengthM, MaxGroundSpeedMps);

    public double ClimbRateMps { get; }

    /// <summary>
    /// All the energy of a metre straight up or down. The default is the power to stay aloft, and half the work against
    /// gravity, so that a climb and its descent together pay for the whole of it.
    /// </summary>
    public double ClimbJPerM { get; }

    /// <summary>
    /// An estimate from the power curve. A climb along terrain costs this for each metre, on top of level power.
    /// </summary>
    public double WeightN { get; }

    /// <summary>The radius of the tightest turn that is planned at a ground speed.</summary>
    public double TurnRadiusM(double speedMps) => speedMps * speedMps / (PieceLimits.MaxTurnShare * TurnAccelerationMps2);

    /// <summary>Refuses a wind in which the UAV could not hold its place or come back.</summary>
    /// <param name="place">As in "at 300 m along the route".</param>
    /// <param name="makesHeadway">Whether the UAV could still go its way there, blown along by the wind.</param>
    /// <exception cref="InfeasibleException">The wind is at least the airframe's top speed.</exception>
    public void RequireLessWindThanAirspeed(string place, bool makesHeadway)
    {
        if (Conditions.Wind is { } wind && wind.SpeedMps >= Airframe.MaxSpeedMps)
        {
            throw new InfeasibleException(
                $"The UAV {(makesHeadway ? "cannot hold its place" : "makes no headway")} {place}: the wind is "
                + $"{wind.SpeedMps:0.##} m/s from {wind.FromDeg:0}°, and its top airspeed is {Airframe.MaxSpeedMps:0.##} m/s.");
        }
    }

    /// <summary>The power in level flight at a velocity over the ground.</summary>
    public double PowerW(Point groundVelocityMps)
    {
        var airspeedMps = groundVelocityMps.DistanceTo(WindMps);
        return Airframe.PowerW(Math.Clamp(airspeedMps, Airframe.MinSpeedMps, Airframe.MaxSpeedMps));
    }
}
