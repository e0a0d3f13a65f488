using Fleet.Formats.Binding;
using Fleet.Formats.Geography;
using Fleet.Formats.Input;
using Fleet.Formats.Scenarios;

namespace Fleet.Formats.Offload;

/// <summary>A listed UAV of an offload mission. Its place is its home.</summary>
internal class UavDocument : SiteDocument
{
    public const double DefaultMaxSpeedMps = 40;

    [Between(0, 100_000), AlsoCalled("altitude", "alt")]
    public double AltitudeM { get; set; } = 20;

    [Between(0.01, Limits.Metres), AlsoCalled("range")]
    public double RangeM { get; set; } = 50;

    /// <summary>The default is <see cref="DefaultMaxSpeedMps"/>, brought within the airframe's speeds.</summary>
    [Between(0, AirframeDocument.MaxAllowedSpeedMps), AlsoCalled("maxSpeed")]
    public double? MaxSpeedMps { get; set; }

    public AirframeChoice Airframe { get; set; } = AirframeChoice.Of(Planning.Flight.Airframe.Rotary);

    /// <summary>The limit on horizontal acceleration, turns included. Without it, a multirotor's speed changes at once.</summary>
    [Between(FlightLimitRanges.MinAccelerationMps2, FlightLimitRanges.MaxAccelerationMps2)]
    public double? AccelerationMps2 { get; set; }

    /// <summary>The vertical speed of take-off and landing. With this or the next field, the battery pays for both.</summary>
    [Between(FlightLimitRanges.MinClimbRateMps, FlightLimitRanges.MaxClimbRateMps)]
    public double? ClimbRateMps { get; set; }

    /// <summary>All the energy of a metre straight up or down.</summary>
    [Between(0, FlightLimitRanges.MaxClimbJPerM)]
    public double? ClimbJPerM { get; set; }

    [Positive(1e9)]
    public double? BatteryWh { get; set; }

    /// <summary>The share of the battery that the UAV keeps in reserve.</summary>
    [Between(0, 0.9)]
    public double ReserveShare { get; set; } = 0.1;

    /// <summary>Whether it is a real UAV, which must keep reporting.</summary>
    public bool Outside { get; set; }
}

/// <summary>A number of identical UAVs, which start over the densest groups of clients.</summary>
[Without(typeof(SiteDocument))]
internal sealed class UavGenerator : UavDocument
{
    [Between(0, Limits.Uavs)]
    public required int Count { get; set; }
}
