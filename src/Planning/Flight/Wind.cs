using Fleet.Planning.Geometry;

namespace Fleet.Planning.Flight;

/// <summary>A steady wind, the same at every place and height. The default is calm.</summary>
/// <param name="FromDeg">The compass direction that it blows from: 0 is north, and 90 is east.</param>
[GenerateSerializer, Immutable, Alias("wind")]
internal readonly record struct Wind([property: Id(0)] double SpeedMps, [property: Id(1)] double FromDeg)
{
    /// <summary>The air's velocity over the ground, in metres a second east and north.</summary>
    public Point VelocityMps => new Point(double.SinPi(FromDeg / 180), double.CosPi(FromDeg / 180)) * -SpeedMps;
}
