using Fleet.Formats.Binding;
using Fleet.Planning.Flight;

namespace Fleet.Formats.Scenarios;

/// <summary>A steady wind.</summary>
internal sealed class WindDocument : Document
{
    [Between(0, 200)]
    public required double SpeedMps { get; set; }

    /// <summary>The compass direction that it blows from: 0 is north, and 90 is east.</summary>
    [Between(0, 360)]
    public required double FromDeg { get; set; }

    internal Wind ToWind() => new(SpeedMps, FromDeg);
}
