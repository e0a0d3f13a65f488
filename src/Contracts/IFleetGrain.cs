using Fleet.Planning.Fleets;

namespace Fleet.Contracts;

/// <summary>One fleet, by id: its UAVs, and its queue of missions.</summary>
[Alias("fleet-grain")]
internal interface IFleetGrain : IGrainWithStringKey
{
    [Alias("create")]
    Task CreateAsync(FleetInfo fleet);

    [Alias("info")]
    Task<FleetInfo> InfoAsync();

    /// <summary>Removes a fleet that has no unfinished mission, with its UAVs, keys and finished missions.</summary>
    [Alias("delete")]
    Task DeleteAsync();

    /// <summary>In order of id.</summary>
    [Alias("uavs")]
    Task<FleetUav[]> UavsAsync(string after, int limit);

    [Alias("uav")]
    Task<FleetUav> UavAsync(string uavId);

    [Alias("register")]
    Task RegisterAsync(FleetUav uav);

    [Alias("remove")]
    Task RemoveAsync(string uavId);

    /// <summary>Records a UAV's charge, by default a full battery. A UAV that was lost counts as found.</summary>
    [Alias("recharge")]
    Task<FleetUav> RechargeAsync(string uavId, double? chargeJ);

    /// <summary>Starts those of its queued missions that can have their UAVs.</summary>
    [Alias("dispatch")]
    Task DispatchAsync();
}

/// <param name="CeilingM">The highest that a mission is lifted to clear the fleet's others.</param>
[GenerateSerializer, Immutable, Alias("fleet-info")]
internal sealed record FleetInfo([property: Id(0)] string Id, [property: Id(1)] string Name, [property: Id(2)] double CeilingM);
