using Fleet.Planning.Airspace;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;

namespace Fleet.Planning.Fleets;

/// <summary>A UAV that is registered with a fleet.</summary>
[GenerateSerializer, Immutable, Alias("fleet-uav")]
internal sealed record FleetUav([property: Id(0)] string Id, [property: Id(1)] Airframe Airframe)
{
    /// <summary>The battery's capacity. It is null, as is the charge, for a battery that never runs out.</summary>
    [Id(2)]
    public double? CapacityJ { get; init; }

    [Id(3)]
    public double? ChargeJ { get; init; }

    [Id(4)]
    public Point? HomeInMetres { get; init; }

    [Id(5)]
    public LatLon? HomeInDegrees { get; init; }

    /// <summary>
    /// Whether it was unreachable when its last mission ended. It then flies no other until an operator has seen to it.
    /// </summary>
    [Id(6)]
    public bool Lost { get; init; }

    /// <summary>The mission that it is assigned to, or null if it is free.</summary>
    [Id(7)]
    public string? MissionId { get; init; }

    /// <summary>
    /// Its home on a mission's plane. Null if it has no home, or if the home is in metres and the mission in degrees, or the
    /// reverse.
    /// </summary>
    public Point? HomeIn(Mission mission)
    {
        if (mission.Origin is not { } origin)
        {
            return HomeInMetres;
        }

        return HomeInDegrees is { } home ? new LocalPlane(origin).ToPoint(home) : null;
    }

    /// <summary>This UAV once a mission has given it back: free, and with its battery drained by what the mission used.</summary>
    public FleetUav After(UavUse use) => this with
    {
        ChargeJ = ChargeJ is { } chargeJ ? Math.Clamp(chargeJ - use.DrainedJ, 0, CapacityJ!.Value) : null,
        Lost = use.Lost,
        MissionId = null,
    };
}

/// <summary>What a mission has done to one of its UAVs so far.</summary>
[GenerateSerializer, Immutable, Alias("uav-use")]
internal readonly record struct UavUse([property: Id(0)] double DrainedJ, [property: Id(1)] bool Lost = false)
{
    /// <summary>Its charge at take-off. Null for a battery that never runs out.</summary>
    [Id(2)]
    public double? TakeOffJ { get; init; }

    /// <summary>Its name in the mission, if it has one there.</summary>
    [Id(3)]
    public string? Name { get; init; }
}

/// <summary>The UAVs that a fleet gives a mission, in the order of <see cref="Mission.UavNames"/>.</summary>
/// <param name="LiftM">How much higher than the scenario says they fly, to clear the fleet's other missions.</param>
/// <param name="Levels">The space that they then take.</param>
[GenerateSerializer, Immutable, Alias("crew")]
internal sealed record UavAssignment(
    [property: Id(0)] FleetUav[] Uavs, [property: Id(1)] double LiftM = 0, [property: Id(2)] FlightLevels? Levels = null);
