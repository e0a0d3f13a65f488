using Fleet.Planning.Airspace;
using Fleet.Planning.Fleets;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Policies;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Offload;

/// <summary>UAVs and base stations take computing work from moving clients. Servers are numbered UAVs first.</summary>
[GenerateSerializer, Immutable, Alias("offload-mission")]
internal sealed record OffloadMission : Mission
{
    public const string KindName = "offload";

    public override string Kind => KindName;

    [Id(0)]
    public required int Slots { get; init; }

    [Id(1)]
    public required Area Area { get; init; }

    [Id(2)]
    public required RadioLink Radio { get; init; }

    /// <summary>The least ground distance between two UAVs, at every instant.</summary>
    [Id(3)]
    public required double SeparationM { get; init; }

    /// <summary>How many slots of flight a UAV plans at once.</summary>
    [Id(4)]
    public required int LookaheadSlots { get; init; }

    /// <summary>The size of a block of clients. It changes speed and memory, never the result.</summary>
    [Id(5)]
    public required int ClientsPerGrain { get; init; }

    [Id(6)]
    public required Uav[] Uavs { get; init; }

    [Id(7)]
    public required BaseStation[] BaseStations { get; init; }

    [Id(8)]
    public required Population Clients { get; init; }

    /// <summary>How long an outside UAV may go without a report before it counts as lost.</summary>
    [Id(9)]
    public double SilentAfterS { get; init; } = 3;

    /// <summary>Where the UAVs must stay, because other missions may be flying beyond it.</summary>
    [Id(10)]
    public Area? Fence { get; init; }

    /// <summary>How much work a joule of flight must bring to be worth spending, for a policy that counts energy.</summary>
    [Id(11)]
    public double EnergyWeightBytesPerJ { get; init; }

    /// <summary>Whether its script brings tasks, beyond those that the clients start with.</summary>
    [Id(12)]
    public bool HasArrivals { get; init; }

    // A grain weighs about as much as 200 clients, and a request in flight as much as half of one.
    public override long Load => Clients.Count + (200L * (1 + BlockCount + ServerCount))
        + (Math.Min(Clients.Count,
            (long)BlockCount * (OffloadPolicies.Find(this)?.FirstDepth ?? PluggedPolicy.Depth)) * ServerCount / 2);

    public override string[] UavNames => [.. Uavs.Select(uav => uav.Id)];

    public override FlightLevels? Levels => Fence is { } fence
        ? new(fence.Grown(Uavs.Max(uav => uav.Airframe.CanHover ? 0 : uav.MaxSpeedMps * SlotS)), Origin,
            [.. Uavs.Select(uav => uav.AltitudeM).Distinct()], SeparationM)
        : null;

    public int ServerCount => Uavs.Length + BaseStations.Length;

    public int BlockCount => (int)(((long)Clients.Count + ClientsPerGrain - 1) / ClientsPerGrain);

    public string ServerId(int server) => server < Uavs.Length ? Uavs[server].Id : BaseStations[server - Uavs.Length].Id;

    /// <summary>The mission as a server sees it.</summary>
    public override Mission Outline() => this with { Clients = Clients.Slice(0, 0) };

    public override bool Suits(FleetUav uav, int place) =>
        uav.Airframe.MinSpeedMps <= Uavs[place].MaxSpeedMps && !(uav.ChargeJ <= uav.CapacityJ * Uavs[place].ReserveShare);

    public override Mission FlownBy(UavAssignment crew) => OffloadAssignment.Board(this, crew);
}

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

    [Id(3)]
    public required double RangeM { get; init; }

    /// <summary>Within the airframe's limits. At 0 the UAV hovers at home.</summary>
    [Id(4)]
    public required double MaxSpeedMps { get; init; }

    [Id(5)]
    public required Airframe Airframe { get; init; }

    /// <summary>Null for a UAV that never runs out.</summary>
    [Id(6)]
    public double? BatteryJ { get; init; }

    /// <summary>The share of <see cref="BatteryJ"/> that must be left on landing.</summary>
    [Id(7)]
    public double ReserveShare { get; init; }

    /// <summary>Whether it must report from the start. Any UAV must once it has begun to.</summary>
    [Id(8)]
    public bool Outside { get; init; }

    public double ReserveJ => BatteryJ * ReserveShare ?? 0;
}

/// <summary>A fixed server. Its range is infinite unless the scenario limits it.</summary>
[GenerateSerializer, Immutable, Alias("base-station")]
internal sealed record BaseStation(
    [property: Id(0)] string Id,
    [property: Id(1)] Point Place,
    [property: Id(2)] double HeightM,
    [property: Id(3)] double RangeM);
