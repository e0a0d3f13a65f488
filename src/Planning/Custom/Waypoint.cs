namespace Fleet.Planning;

/// <summary>A place to fly straight to, and to stop at. A fixed wing makes passes over it. No value has a default.</summary>
/// <remarks>A value out of its range fails the mission when <see cref="CustomOffloadPolicy.Steer"/> returns it.</remarks>
/// <param name="xM">Metres east of the scenario's origin. It must be finite.</param>
/// <param name="yM">Metres north of the scenario's origin. It must be finite.</param>
/// <param name="speedMps">Metres a second, from 0 to infinity. The UAV's own limit holds if it is lower.</param>
public sealed class Waypoint(double xM, double yM, double speedMps)
{
    /// <summary>Metres east of the scenario's origin. It must be finite, and may be negative.</summary>
    public double XM { get; } = xM;

    /// <summary>Metres north of the scenario's origin. It must be finite, and may be negative.</summary>
    public double YM { get; } = yM;

    /// <summary>
    /// The speed over the ground, in metres a second, from 0 to infinity. At 0 the UAV stops, or circles if it is a fixed wing.
    /// Its own limits on airspeed and acceleration hold whatever this is.
    /// </summary>
    public double SpeedMps { get; } = speedMps;
}
