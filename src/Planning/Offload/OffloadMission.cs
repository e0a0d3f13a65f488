using Fleet.Planning.Airspace;
using Fleet.Planning.Fleets;
using Fleet.Planning.Flight;
using Fleet.Planning.Geometry;
using Fleet.Planning.Missions;
using Fleet.Planning.Offload.Clients;
using Fleet.Planning.Offload.Flying;
using Fleet.Planning.Offload.Policies;
using Fleet.Planning.Radio;

namespace Fleet.Planning.Offload;

/// <summary>UAVs and base stations take computing work from moving clients. Servers are numbered UAVs first.</summary>
[GenerateSerializer, Immutable, Alias("offload-mission")]
internal sealed record OffloadMission : Mission
{
    public const string KindName = "offload";

    // Load is counted in clients. A grain weighs about as much as 200 of them, and two requests in flight as much as one.
    private const long LoadPerGrain = 200;
    private const long RequestsPerUnitLoad = 2;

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

    /// <summary>Where the UAVs must stay, because other missions may be flying beyond it. Null for no limit.</summary>
    [Id(10)]
    public Area? Fence { get; init; }

    /// <summary>How much work a joule of flight must bring to be worth spending, for a policy that counts energy.</summary>
    [Id(11)]
    public double EnergyWeightBytesPerJ { get; init; }

    /// <summary>Whether its scheduled inputs bring tasks, beyond those that the clients start with.</summary>
    [Id(12)]
    public bool HasArrivals { get; init; }

    [Id(13)]
    public Wind Wind { get; init; }

    /// <summary>Whether it has what the paper leaves out: wind, or a UAV that cannot change its velocity at once.</summary>
    public bool IsReal => Wind.SpeedMps > 0 || Uavs.Any(uav => uav.HasMomentum);

    public override long Load
    {
        get
        {
            var grains = 1 + BlockCount + ServerCount;
            var depth = OffloadPolicies.Find(this)?.FirstDepth ?? PluggedPolicy.Depth;
            var requestsPerServer = Math.Min(Clients.Count, (long)BlockCount * depth);
            return Clients.Count + (LoadPerGrain * grains) + (requestsPerServer * ServerCount / RequestsPerUnitLoad);
        }
    }

    public override string[] UavNames => [.. Uavs.Select(uav => uav.Id)];

    public override FlightLevels? Levels
    {
        get
        {
            if (Fence is not { } fence)
            {
                return null;
            }

            // A fixed wing may turn beyond the fence.
            var overshootM = Uavs.Max(uav => UavLimits.Of(this, uav).TurningRoomM);
            return new(fence.Grown(overshootM), Origin, [.. Uavs.Select(uav => uav.AltitudeM).Distinct()], SeparationM);
        }
    }

    public int ServerCount => Uavs.Length + BaseStations.Length;

    /// <summary>How many blocks hold the scenario's clients. Outside clients get further blocks.</summary>
    public int BlockCount => (int)(((long)Clients.Count + ClientsPerGrain - 1) / ClientsPerGrain);

    public string ServerId(int server) => server < Uavs.Length ? Uavs[server].Id : BaseStations[server - Uavs.Length].Id;

    /// <summary>The mission without its clients, which is all that a server needs.</summary>
    public override Mission Outline() => this with { Clients = Clients.Slice(0, 0) };

    /// <summary>A fleet's UAV suits if it can fly in the scenario's speed limit and wind, and is above its reserve.</summary>
    public override bool Suits(FleetUav uav, int place)
    {
        var planned = Uavs[place];
        var isDownToReserve = uav is { CapacityJ: { } capacityJ, ChargeJ: { } chargeJ }
            && chargeJ <= capacityJ * planned.ReserveShare;

        // A wind that the scenario's own UAV cannot beat fails the mission, and must not leave it waiting for another.
        var beatsWind = Wind.SpeedMps < uav.Airframe.MaxSpeedMps || !planned.Beats(Wind);
        return uav.Airframe.MinSpeedMps <= planned.MaxSpeedMps && beatsWind && !isDownToReserve;
    }

    public override Mission FlownBy(UavAssignment assignment) => OffloadAssignment.Apply(this, assignment);
}
