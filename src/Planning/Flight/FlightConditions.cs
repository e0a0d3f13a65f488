using Fleet.Planning.Elevation;

namespace Fleet.Planning.Flight;

/// <summary>
/// What the papers leave out of a corridor or hover flight. A null member was not given, and <see cref="FlightModel"/> has
/// its default. A mission that is not <see cref="IsReal"/> is planned exactly as in its paper.
/// </summary>
[GenerateSerializer, Immutable, Alias("flight-conditions")]
internal sealed record FlightConditions
{
    public static FlightConditions None { get; } = new();

    /// <summary>The limit on the horizontal acceleration vector, turns included.</summary>
    [Id(0)]
    public double? AccelerationMps2 { get; init; }

    /// <summary>The limit on vertical speed, up or down.</summary>
    [Id(1)]
    public double? ClimbRateMps { get; init; }

    /// <summary>All the energy of a metre straight up or down, the time aloft included.</summary>
    [Id(2)]
    public double? ClimbJPerM { get; init; }

    [Id(3)]
    public Wind? Wind { get; init; }

    [Id(4)]
    public Terrain? Terrain { get; init; }

    [Id(5)]
    public Autopilot? Autopilot { get; init; }

    /// <summary>The share of the battery that should be left after landing.</summary>
    [Id(6)]
    public double? ReserveShare { get; init; }

    /// <summary>Whether the work itself is flown under limits that its paper does not have.</summary>
    public bool IsReal => AccelerationMps2 is not null || Wind is not null || Terrain is not null || Autopilot is not null;
}

/// <summary>The autopilots whose limits and habits Fleet knows.</summary>
internal enum Autopilot
{
    Ardupilot,
    Px4,
}
