namespace Fleet.Planning.Flight.FixedWings;

/// <summary>How one real plane differs from another. The defaults are those of ArduPlane's simulated plane.</summary>
internal sealed record FixedWingHabits
{
    // The density of the air falls by a factor of e over about this height.
    private const double AirScaleHeightM = 10_400;

    public static FixedWingHabits Usual { get; } = new();

    /// <summary>A plane that errs, in each way, toward less time in a node's range.</summary>
    public static FixedWingHabits Hasty { get; } =
        new() { SpeedShare = 1.06, RadiusShare = 1.06, SlowingMps2 = 0.45, LookAheadS = 3.5, LostLaps = 0.25 };

    /// <summary>Its true airspeed, as a share of the one that it is given.</summary>
    public double SpeedShare { get; init; } = 1;

    /// <summary>The radius at which it circles, as a share of the one that it is given.</summary>
    public double RadiusShare { get; init; } = 1;

    /// <summary>How fast it loses airspeed with its throttle closed.</summary>
    public double SlowingMps2 { get; init; } = 0.55;

    /// <summary>How far ahead it aims. A plane that looks further turns more gently.</summary>
    public double LookAheadS { get; init; } = 4;

    /// <summary>The part of a loiter that it counts while it is still joining the circle.</summary>
    public double LostLaps { get; init; }

    /// <summary>The radius that it takes for every loiter, or null if it takes that of the item.</summary>
    public double? LoiterRadiusM { get; init; }

    /// <summary>The same plane in the thinner air above sea level, where an indicated airspeed is a higher true one.</summary>
    public FixedWingHabits AtElevation(double elevationM)
    {
        var thinning = Math.Exp(elevationM / AirScaleHeightM);
        return this with { SpeedShare = SpeedShare * Math.Sqrt(thinning), RadiusShare = RadiusShare * thinning };
    }
}
