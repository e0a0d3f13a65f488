using Fleet.Planning.Missions;

namespace Fleet.Planning.Flight.FixedWings;

/// <summary>What both a fixed wing and its autopilot can do. If no autopilot is named, the limits hold for each.</summary>
internal sealed class FixedWingLimits
{
    /// <summary>PX4's default radius for a circle.</summary>
    public const double UsualRadiusM = 80;

    /// <summary>ArduPlane's default radius. It flies a timed loiter at its own radius, whatever the item says.</summary>
    public const double ArdupilotRadiusM = 60;

    // The autopilots' default limits. ArduPlane ignores an airspeed outside its own. Its default minimum is 9 m/s, but 10 m/s
    // suits its simulated plane too.
    private const double AutopilotMinMps = 10;
    private const double ArdupilotMaxMps = 22;
    private const double Px4MaxMps = 20;

    // PX4's default rate of climb between waypoints.
    private const double MaxClimbMps = 3;

    // The plane must make this much way against the wind.
    private const double MinHeadwayMps = 3;

    // A circle is planned at a bank of 30°, which leaves the autopilot some for corrections.
    private const double CircleAccelerationMps2 = 5.66;
    private const double TightestRadiusM = 40;

    /// <exception cref="InfeasibleException">No airspeed that the autopilot takes makes way against the wind.</exception>
    public FixedWingLimits(FlightModel model)
    {
        Model = model;
        var airframe = model.Airframe;
        var autopilotMaxMps = model.Conditions.Autopilot == Autopilot.Ardupilot ? ArdupilotMaxMps : Px4MaxMps;
        SuitsDefaults = airframe.MinSpeedMps <= autopilotMaxMps && airframe.MaxSpeedMps >= AutopilotMinMps;
        var slowestMps = SuitsDefaults ? Math.Max(airframe.MinSpeedMps, AutopilotMinMps) : airframe.MinSpeedMps;
        MaxAirspeedMps = SuitsDefaults ? Math.Min(airframe.MaxSpeedMps, autopilotMaxMps) : airframe.MaxSpeedMps;
        MinAirspeedMps = WindMps > 0 ? Math.Max(slowestMps, WindMps + MinHeadwayMps) : slowestMps;
        if (MinAirspeedMps > MaxAirspeedMps)
        {
            throw new InfeasibleException(
                $"The exported flight cannot turn into the wind of {WindMps:0.#} m/s after its take-off: that takes an airspeed "
                + $"of {MinAirspeedMps:0.#} m/s, and the airframe and the autopilot allow {MaxAirspeedMps:0.#} m/s.");
        }

        var downwindMps = MinAirspeedMps + WindMps;
        MinRadiusM = Math.Ceiling(Math.Max(TightestRadiusM, downwindMps * downwindMps / TurnMps2));
    }

    public FlightModel Model { get; }

    /// <summary>False if the autopilot's default limits allow none of the airframe's airspeeds, and must be changed.</summary>
    public bool SuitsDefaults { get; }

    public double MinAirspeedMps { get; }

    public double MaxAirspeedMps { get; }

    /// <summary>The tightest circle that the plane can hold in the wind.</summary>
    public double MinRadiusM { get; }

    /// <summary>The radius of a circle that need not be tight.</summary>
    public double RadiusM => Math.Max(UsualRadiusM, MinRadiusM);

    /// <summary>Whether a loiter is written as a number of laps, which only ArduPlane takes, and not as a time.</summary>
    public bool CountsLaps => Model.Conditions.Autopilot == Autopilot.Ardupilot;

    /// <summary>Whether a loiter will be flown at the radius that its item gives.</summary>
    public bool KeepsLoiterRadius => Model.Conditions.Autopilot is not null;

    /// <summary>
    /// Whether an item marks the start of the landing. By default, ArduPlane refuses to arm with one. PX4 does not need one,
    /// but takes it as the place from which to land if it gives up the mission.
    /// </summary>
    public bool MarksLanding => Model.Conditions.Autopilot == Autopilot.Px4;

    public double WindMps => Model.WindMps.LengthM;

    /// <summary>The airspeed for covering ground.</summary>
    public double CruiseMps => Allowed(Model.Airframe.CruiseSpeedMps);

    /// <summary>The planes that must all serve a node for it to count as served. The first is the usual one.</summary>
    public FixedWingHabits[] AllHabits => KeepsLoiterRadius
        ? [FixedWingHabits.Usual, FixedWingHabits.Hasty]
        : [FixedWingHabits.Usual, FixedWingHabits.Hasty, HastyAtOwnRadius];

    private FixedWingHabits HastyAtOwnRadius => FixedWingHabits.Hasty with { LoiterRadiusM = TightestLoiterM(RadiusM) };

    private double TurnMps2 => Math.Min(CircleAccelerationMps2, Model.TurnAccelerationMps2);

    /// <summary>The nearest airspeed within the limits, rounded down to half a metre a second if they allow it.</summary>
    public double Allowed(double airspeedMps) =>
        Math.Clamp(Math.Floor((2 * airspeedMps) + 1e-6) / 2, MinAirspeedMps, MaxAirspeedMps);

    /// <summary>The least radius at which a loiter that is written with a radius may be flown.</summary>
    public double TightestLoiterM(double radiusM) =>
        KeepsLoiterRadius || MinRadiusM > ArdupilotRadiusM ? radiusM : ArdupilotRadiusM;

    /// <summary>The metres that the plane can climb for each metre over the ground, even down the wind.</summary>
    public double ClimbSlope(double airspeedMps) => Math.Min(Model.ClimbRateMps, MaxClimbMps) / (airspeedMps + WindMps);

    /// <summary>The airspeed of least power among those at which the plane can hold a circle.</summary>
    public double CirclingMps(double radiusM) =>
        Allowed(Math.Min(Model.Airframe.MinPowerSpeedMps, Math.Sqrt(TurnMps2 * radiusM) - WindMps));
}
