namespace Fleet.Planning.Flight.Autopilots;

/// <summary>
/// One of ArduPilot's changes of speed. The acceleration rises at the jerk limit, stays at its peak, and falls as it rose.
/// </summary>
internal readonly struct SpeedRamp
{
    /// <summary>How long ArduPilot takes to bring the jerk to its limit. Each rise is longer by this.</summary>
    public const double JerkRiseS = 0.3;

    private const double JerkMps3 = 1;
    private const int Halvings = 16;

    private readonly double _peakMps2;

    public SpeedRamp(double fromMps, double toMps, double limitMps2)
    {
        FromMps = fromMps;
        ToMps = toMps;
        var changeMps = Math.Abs(toMps - fromMps);
        if (changeMps == 0)
        {
            return;
        }

        // The peak at which the rise and the fall alone make the whole change.
        var reachableMps2 = JerkMps3 * (Math.Sqrt((JerkRiseS * JerkRiseS) + (4 * changeMps / JerkMps3)) - JerkRiseS) / 2;
        var peakMps2 = Math.Min(limitMps2, reachableMps2);
        RiseS = (peakMps2 / JerkMps3) + JerkRiseS;
        DurationS = (changeMps / peakMps2) + RiseS;
        _peakMps2 = Math.CopySign(peakMps2, toMps - fromMps);
    }

    public double FromMps { get; }

    public double ToMps { get; }

    public double RiseS { get; }

    public double DurationS { get; }

    /// <summary>The time from the start at which the acceleration begins to fall.</summary>
    public double FallStartS => DurationS - RiseS;

    public double LengthM => (FromMps + ToMps) / 2 * DurationS;

    /// <summary>The highest speed up to a limit that can be reached from another within a distance.</summary>
    public static double ReachableMps(double fromMps, double limitMps, double limitMps2, double withinM)
    {
        if (new SpeedRamp(fromMps, limitMps, limitMps2).LengthM <= withinM)
        {
            return limitMps;
        }

        var lowMps = fromMps;
        var highMps = limitMps;
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middleMps = (lowMps + highMps) / 2;
            if (new SpeedRamp(fromMps, middleMps, limitMps2).LengthM <= withinM)
            {
                lowMps = middleMps;
            }
            else
            {
                highMps = middleMps;
            }
        }

        return (lowMps + highMps) / 2;
    }

    /// <summary>The distance flown by a time from the start. After the end, the speed stays.</summary>
    public double DistanceM(double timeS)
    {
        if (timeS >= DurationS)
        {
            return LengthM + (ToMps * (timeS - DurationS));
        }

        // The acceleration is a sum of slopes, which start at the corners of its trapezoid.
        var cubes = Cube(timeS) - Cube(timeS - RiseS) - Cube(timeS - FallStartS);
        return (FromMps * timeS) + (_peakMps2 / RiseS * cubes / 6);
    }

    private static double Cube(double timeS) => timeS > 0 ? timeS * timeS * timeS : 0;
}
