namespace Fleet.Planning;

/// <summary>A place to fly straight to, and to stop at.</summary>
/// <param name="xM">Metres east.</param>
/// <param name="yM">Metres north.</param>
/// <param name="speedMps">At least 0. The UAV's own limit holds if it is lower.</param>
public sealed class Waypoint(double xM, double yM, double speedMps)
{
    /// <summary>Metres east.</summary>
    public double XM { get; } = xM;

    /// <summary>Metres north.</summary>
    public double YM { get; } = yM;

    /// <summary>The speed to fly at.</summary>
    public double SpeedMps { get; } = speedMps;
}
