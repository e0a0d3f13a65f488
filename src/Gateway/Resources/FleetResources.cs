using Fleet.Contracts;
using Fleet.Formats.Binding;
using Fleet.Formats.Geography;
using Fleet.Formats.Scenarios;
using Fleet.Planning.Fleets;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;

namespace Fleet.Gateway.Resources;

/// <summary>The body of a request that makes a fleet.</summary>
internal sealed class NewFleet : Document
{
    public required string Id { get; set; }

    public string Name { get; set; } = "";

    /// <summary>The usual legal ceiling for small UAVs.</summary>
    [Positive(100_000)]
    public double CeilingM { get; set; } = 120;

    internal FleetInfo ToFleet() => new(Ids.Checked(Id, At.Field("id")), Ids.CheckedText(Name, At.Field("name")), CeilingM);
}

/// <summary>The body of a request that registers a UAV.</summary>
internal sealed class NewUav : Document
{
    public required string Id { get; set; }

    public AirframeChoice Airframe { get; set; } = AirframeChoice.Of(Planning.Flight.Airframe.Rotary);

    [Positive(1e9)]
    public double? BatteryWh { get; set; }

    public PlaceDocument? Home { get; set; }

    internal FleetUav ToUav(ScenarioContext context) => new(Ids.Checked(Id, At.Field("id")), Airframe.Resolve(context))
    {
        CapacityJ = BatteryWh * Energy.JPerWh,
        ChargeJ = BatteryWh * Energy.JPerWh,
        HomeInDegrees = Home?.Degrees(),
        HomeInMetres = Home is not null && Home.Degrees() is null ? Home.PointOn(null) : null,
    };
}

/// <summary>The body of a request that records a UAV's charge. Without a charge, the battery is full.</summary>
internal sealed class Recharge : Document
{
    [Between(0, 1e9)]
    public double? ChargeWh { get; set; }
}

internal enum UavStanding
{
    Idle,
    Flying,
    Lost,
}

/// <summary>A fleet's UAV, as the API shows it. While it flies, its charge is that with which it left.</summary>
internal sealed record UavResource(
    string Id, string Airframe, UavStanding State, double? BatteryWh, double? ChargeWh, HomeResource? Home, string? Mission)
{
    public static UavResource Of(FleetUav uav) => new(
        uav.Id,
        uav.Airframe.Name,
        StandingOf(uav),
        uav.CapacityJ / Energy.JPerWh,
        uav.ChargeJ / Energy.JPerWh,
        HomeResource.Of(uav.HomeInMetres, uav.HomeInDegrees),
        uav.MissionId);

    private static UavStanding StandingOf(FleetUav uav) => uav switch
    {
        { MissionId: not null } => UavStanding.Flying,
        { Lost: true } => UavStanding.Lost,
        _ => UavStanding.Idle,
    };
}

/// <summary>A UAV's home, in metres or in degrees as it was registered.</summary>
internal sealed record HomeResource(double? XM, double? YM, double? Lat, double? Lon)
{
    public static HomeResource? Of(Point? metres, LatLon? degrees) =>
        metres is null && degrees is null ? null : new(metres?.XM, metres?.YM, degrees?.Lat, degrees?.Lon);
}
