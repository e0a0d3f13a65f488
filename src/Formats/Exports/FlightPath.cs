using Fleet.Planning.Flight;
using Fleet.Planning.Flight.Autopilots;
using Fleet.Planning.Geometry;

namespace Fleet.Formats.Exports;

/// <summary>A place to fly to in a straight line. The same place at another altitude is a climb.</summary>
/// <param name="AltitudeM">Above the take-off point.</param>
/// <param name="SpeedMps">Over the ground, on the way here. It means nothing at the first waypoint or after a climb.</param>
/// <param name="HoldS">How long to stay on arrival.</param>
internal readonly record struct GeoWaypoint(LatLon Place, double AltitudeM, double SpeedMps, double HoldS = 0)
{
    /// <summary>The height of the ground beneath it, above the take-off point.</summary>
    public double GroundM { get; init; }
}

/// <summary>Something on the ground that the flight serves.</summary>
internal readonly record struct GroundPoint(string Name, LatLon Place);

/// <summary>A fixed wing's mission for its autopilot.</summary>
/// <param name="Description">A sentence with the estimate of the whole flight.</param>
/// <param name="Warnings">What the operator should know before flying it. Each is a sentence that the file's name begins.</param>
internal sealed record FixedWingExport(List<MavlinkItem> Items, string Description, string[] Warnings);

/// <summary>
/// A flight of any kind of mission, on the Earth. It takes off below the first waypoint, of which there is at least one.
/// </summary>
internal sealed record FlightPath(
    string Name, bool CanHover, IReadOnlyList<GeoWaypoint> Waypoints, IReadOnlyList<GroundPoint> GroundPoints)
{
    // A hold that is over a whole second by no more than this is rounded down.
    private const double HoldToleranceS = 1e-6;

    /// <summary>The autopilot that it is for, or null if it must work on both.</summary>
    public Autopilot? Autopilot { get; init; }

    /// <summary>A multirotor's waypoints from the end of the work back to the first. Empty if the work ends there.</summary>
    public IReadOnlyList<GeoWaypoint> WayHome { get; init; } = [];

    /// <summary>A multirotor's whole flight in the model of each autopilot that it must work on.</summary>
    public IReadOnlyList<AutopilotFlight> Flights { get; init; } = [];

    /// <summary>A fixed wing's mission for its autopilot, which is planned on first use. Null for a multirotor.</summary>
    public Lazy<FixedWingExport>? FixedWing { get; init; }

    /// <summary>Rounds a hold up, because ArduPilot keeps only whole seconds and a hold must not be cut short.</summary>
    public static double WholeHoldS(double holdS) => Math.Max(0, Math.Ceiling(holdS - HoldToleranceS));
}
