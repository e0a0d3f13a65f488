using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;

namespace Fleet.Planning.Offload;

/// <summary>A flying server, as an offload mission describes it.</summary>
[GenerateSerializer, Immutable, Alias("offload-uav")]
internal sealed record Uav
{
    [Id(0)]
    public required string Id { get; init; }

    /// <summary>Where it starts, already at altitude, and where it lands.</summary>
    [Id(1)]
    public required Point Home { get; init; }

    [Id(2)]
    public required double AltitudeM { get; init; }

    /// <summary>How far over the ground it can serve.</summary>
    [Id(3)]
    public required double RangeM { get; init; }

    /// <summary>An airspeed within the airframe's limits. At 0 the UAV is parked: it hovers at home.</summary>
    [Id(4)]
    public required double MaxSpeedMps { get; init; }

    [Id(5)]
    public required Airframe Airframe { get; init; }

    /// <summary>Its charge at the start, or null for a UAV that never runs out.</summary>
    [Id(6)]
    public double? BatteryJ { get; init; }

    /// <summary>The share of <see cref="BatteryJ"/> that must be left on landing.</summary>
    [Id(7)]
    public double ReserveShare { get; init; }

    /// <summary>Whether it must report from the start. Any other UAV must keep reporting once it has begun to.</summary>
    [Id(8)]
    public bool Outside { get; init; }

    /// <summary>The limit on its horizontal acceleration vector, or null if it was given none.</summary>
    [Id(9)]
    public double? AccelerationMps2 { get; init; }

    /// <summary>Its vertical speed at take-off and landing, or null if it was given none.</summary>
    [Id(10)]
    public double? ClimbRateMps { get; init; }

    /// <summary>All the energy of a metre straight up or down, or null if it was given none.</summary>
    [Id(11)]
    public double? ClimbJPerM { get; init; }

    /// <summary>The charge that must be left on landing. It is 0 for a UAV that never runs out.</summary>
    public double ReserveJ => BatteryJ is { } batteryJ ? batteryJ * ReserveShare : 0;

    public bool IsParked => MaxSpeedMps == 0;

    /// <summary>Whether its acceleration is limited, as a fixed wing's always is.</summary>
    public bool HasMomentum => AccelerationMps2 is not null || !Airframe.CanHover;

    /// <summary>A parked UAV may use all of its airframe's speed to hold its place in the wind.</summary>
    public double TopAirspeedMps => IsParked ? Airframe.MaxSpeedMps : MaxSpeedMps;

    /// <summary>Whether it can make headway against a wind.</summary>
    public bool Beats(Wind wind) => wind.SpeedMps < TopAirspeedMps;

    /// <summary>
    /// The time and the energy of its take-off, which are those of its landing too. Null if it was given neither a climb rate
    /// nor a cost of climbing, so that its reserve must cover both.
    /// </summary>
    public (double DurationS, double EnergyJ)? ClimbIn(Wind wind)
    {
        if (ClimbRateMps is null && ClimbJPerM is null)
        {
            return null;
        }

        var conditions = new FlightConditions { ClimbRateMps = ClimbRateMps, ClimbJPerM = ClimbJPerM, Wind = wind };
        var model = new FlightModel(Airframe, conditions);
        return (AltitudeM / model.ClimbRateMps, AltitudeM * model.ClimbJPerM);
    }
}
