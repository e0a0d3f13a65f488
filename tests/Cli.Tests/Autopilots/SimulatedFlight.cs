using Fleet.Planning.Geometry;

namespace Fleet.Cli.Tests.Autopilots;

/// <summary>Where an autopilot reports itself to be.</summary>
/// <param name="TimeS">Simulated time since arming.</param>
/// <param name="AltitudeM">Above home.</param>
/// <param name="VelocityMps">Over the ground, east and north.</param>
internal readonly record struct TrackFix(double TimeS, LatLon Place, double AltitudeM, Point VelocityMps);

/// <summary>What a real autopilot did with a mission.</summary>
/// <param name="Track">About ten fixes a second, from arming until the autopilot says that it has landed.</param>
/// <param name="Texts">All that the autopilot said, such as "Reached command #3".</param>
internal sealed record SimulatedFlight(List<TrackFix> Track, List<string> Texts)
{
    public double DurationS => Track[^1].TimeS;
}
