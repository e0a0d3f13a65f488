using Fleet.Planning.Missions;

namespace Fleet.Planning.Corridor.Flying;

/// <summary>The UAV at the end of a slot, the nodes that uploaded in the slot, and what it should fly next.</summary>
[GenerateSerializer, Immutable, Alias("corridor-frame")]
internal sealed record CorridorFrame : MissionFrame
{
    [Id(0)]
    public required double TimeS { get; init; }

    /// <summary>Along the route.</summary>
    [Id(1)]
    public required double PositionM { get; init; }

    [Id(2)]
    public required double AltitudeM { get; init; }

    /// <summary>All that the UAV has spent so far.</summary>
    [Id(3)]
    public required double EnergyJ { get; init; }

    [Id(4)]
    public required string[] Uploading { get; init; }

    /// <summary>Null at the end of the corridor.</summary>
    [Id(5)]
    public required CorridorSetpoint? Setpoint { get; init; }

    /// <summary>What is left in a battery that is limited, by the UAV's own report where that was lower than planned.</summary>
    [Id(6)]
    public double? BatteryJ { get; init; }

    public double SpeedMps => Setpoint?.SpeedMps ?? 0;

    public override int Size => 1 + Uploading.Length;
}

/// <summary>
/// Fly at this speed, to be at that place and altitude at that time. A speed of 0 is a hover or a climb in place.
/// </summary>
[GenerateSerializer, Immutable, Alias("setpoint")]
internal sealed record CorridorSetpoint(
    [property: Id(0)] double SpeedMps,
    [property: Id(1)] double ToM,
    [property: Id(2)] double AltitudeM,
    [property: Id(3)] double UntilS);
