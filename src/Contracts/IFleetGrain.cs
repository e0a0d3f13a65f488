using Fleet.Planning.Fleets;

namespace Fleet.Contracts;

/// <summary>One fleet, by id: its UAVs, and its queue of missions.</summary>
[Alias("fleet-grain")]
internal interface IFleetGrain : IGrainWithStringKey
{
    /// <summary>Stores the fleet. It is refused if the id is taken.</summary>
    [Alias("create")]
    Task CreateAsync(FleetInfo fleet);

    [Alias("info")]
    Task<FleetInfo> InfoAsync();

    /// <summary>Removes a fleet that has no unfinished mission, with its UAVs, keys and finished missions.</summary>
    [Alias("delete")]
    Task DeleteAsync();

    /// <summary>Lists the UAVs whose ids come after <paramref name="afterId"/>, in order of id.</summary>
    [Alias("uavs")]
    Task<FleetUav[]> UavsAsync(string afterId, int limit);

    [Alias("uav")]
    Task<FleetUav> UavAsync(string uavId);

    /// <summary>Adds a UAV, and starts the queued missions that were waiting for it.</summary>
    [Alias("register")]
    Task RegisterAsync(FleetUav uav);

    /// <summary>Removes a UAV. It is refused while a mission has the UAV.</summary>
    [Alias("remove")]
    Task RemoveAsync(string uavId);

    /// <summary>Records a UAV's charge, by default a full battery. A UAV that was lost counts as found.</summary>
    [Alias("recharge")]
    Task<FleetUav> RechargeAsync(string uavId, double? chargeJ);

    /// <summary>Starts those of its queued missions that can have their UAVs.</summary>
    [Alias("dispatch")]
    Task DispatchAsync();
}

/// <summary>A fleet's own settings, without its UAVs.</summary>
/// <param name="CeilingM">The highest altitude to which a mission is lifted to clear the fleet's other missions.</param>
[GenerateSerializer, Immutable, Alias("fleet-info")]
internal sealed record FleetInfo([property: Id(0)] string Id, [property: Id(1)] string Name, [property: Id(2)] double CeilingM);
