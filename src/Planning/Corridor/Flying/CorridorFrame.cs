using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Flying;

/// <summary>The UAV at the end of a slot, the nodes that uploaded in the slot, and what it should fly next.</summary>
[GenerateSerializer, Immutable, Alias("corridor-frame")]
internal sealed record CorridorFrame : MissionFrame
{
    [Id(0)]
    public required double TimeS { get; init; }

    /// <summary>The distance along the route from take-off.</summary>
    [Id(1)]
    public required double PositionM { get; init; }

    [Id(2)]
    public required double AltitudeM { get; init; }

    /// <summary>The energy that the UAV has spent since take-off.</summary>
    [Id(3)]
    public required double EnergyJ { get; init; }

    /// <summary>The ids of the nodes that uploaded at any time in the slot.</summary>
    [Id(4)]
    public required string[] Uploading { get; init; }

    /// <summary>What the UAV should fly next. Null once the flight is over.</summary>
    [Id(5)]
    public required CorridorSetpoint? Setpoint { get; init; }

    /// <summary>
    /// The energy left in the battery, by the UAV's own report where that was lower than planned. Null if no limit is known.
    /// </summary>
    [Id(6)]
    public double? BatteryJ { get; init; }

    public double SpeedMps => Setpoint?.SpeedMps ?? 0;

    public override int Size => 1 + Uploading.Length;
}

/// <summary>
/// An order to fly at <c>SpeedMps</c>, so as to be at <c>ToM</c> and <c>AltitudeM</c> at the time <c>UntilS</c>.
/// A speed of 0 is a hover or a climb in place.
/// </summary>
[GenerateSerializer, Immutable, Alias("setpoint")]
internal sealed record CorridorSetpoint(
    [property: Id(0)] double SpeedMps,
    [property: Id(1)] double ToM,
    [property: Id(2)] double AltitudeM,
    [property: Id(3)] double UntilS);
