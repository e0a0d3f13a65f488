using Fleet.Contracts;
using Fleet.Planning.Fleets;
using Fleet.Planning.Flight;
using Fleet.Storage;

namespace Fleet.Grains.Fleets;

/// <summary>A fleet. It keeps nothing in memory: every change is one transaction under the fleet's lock.</summary>
[GrainType("fleet")]
internal sealed class FleetGrain(RecordStore store, FleetQueue queue) : StoringGrain, IFleetGrain
{
    private const int MaxUavs = 10_000;

    // A copy of the grain's key, because transactions run off the grain's scheduler.
    private string _id = "";

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _id = this.GetPrimaryKeyString();
        return Task.CompletedTask;
    }

    public Task CreateAsync(FleetInfo fleet) => store.WriteAsync(async transaction =>
    {
        if (!await transaction.Fleets.TryAddAsync(fleet))
        {
            throw new RefusedException(Refusal.Conflict, "There already is a fleet with that id.");
        }
    });

    public Task<FleetInfo> InfoAsync() => store.ReadAsync(transaction => transaction.Fleets.GetAsync(_id));

    public Task DeleteAsync() => store.WriteAsync(async transaction =>
    {
        await transaction.Fleets.LockAsync(_id);
        if (await transaction.Missions.FindUnfinishedAsync(_id) is { } missionId)
        {
            throw new RefusedException(Refusal.Conflict, $"The fleet's mission {missionId} has not ended. Cancel it first.");
        }

        await transaction.Fleets.DeleteAsync(_id);
    });

    public Task<FleetUav[]> UavsAsync(string afterId, int limit) => store.ReadAsync(async transaction =>
    {
        // This refuses an unknown fleet, which would otherwise look like an empty one.
        await transaction.Fleets.GetAsync(_id);
        var uavs = await transaction.Uavs.ListAsync(_id, afterId, limit);
        return uavs.ToArray();
    });

    public Task<FleetUav> UavAsync(string uavId) => store.ReadAsync(transaction => transaction.Uavs.GetAsync(_id, uavId));

    public async Task RegisterAsync(FleetUav uav)
    {
        await store.WriteAsync(async transaction =>
        {
            await transaction.Fleets.LockAsync(_id);
            if (await transaction.Uavs.CountAsync(_id) >= MaxUavs)
            {
                throw new RefusedException(Refusal.Conflict, $"A fleet holds at most {MaxUavs:N0} UAVs.");
            }

            if (!await transaction.Uavs.TryAddAsync(_id, uav))
            {
                throw new RefusedException(Refusal.Conflict, "The fleet already has a UAV with that id.");
            }
        });
        await DispatchAsync().SuppressThrowing();
    }

    public Task RemoveAsync(string uavId) => store.WriteAsync(async transaction =>
    {
        await transaction.Fleets.LockAsync(_id);
        await GetFreeUavAsync(transaction, uavId);
        await transaction.Uavs.DeleteAsync(_id, uavId);
    });

    public async Task<FleetUav> RechargeAsync(string uavId, double? chargeJ)
    {
        var recharged = await store.WriteAsync(async transaction =>
        {
            await transaction.Fleets.LockAsync(_id);
            var uav = Recharged(await GetFreeUavAsync(transaction, uavId), chargeJ);
            await transaction.Uavs.SaveAsFreeAsync(_id, uav);
            return uav;
        });
        await DispatchAsync().SuppressThrowing();
        return recharged;
    }

    public async Task DispatchAsync()
    {
        foreach (var missionId in await queue.DispatchAsync(_id))
        {
            await GrainFactory.GetGrain<IMissionGrain>(missionId).WakeAsync();
        }
    }

    private static FleetUav Recharged(FleetUav uav, double? chargeJ)
    {
        if (chargeJ is null)
        {
            return uav with { ChargeJ = uav.CapacityJ, Lost = false };
        }

        if (uav.CapacityJ is not { } capacityJ)
        {
            throw new RefusedException(Refusal.Invalid, "The UAV has no battery limit.");
        }

        if (chargeJ.Value <= capacityJ)
        {
            return uav with { ChargeJ = chargeJ, Lost = false };
        }

        throw new RefusedException(Refusal.Invalid, $"The battery holds {capacityJ / Energy.JPerWh} Wh.");
    }

    /// <exception cref="RefusedException">The fleet has no such UAV, or a mission has it.</exception>
    private async Task<FleetUav> GetFreeUavAsync(Transaction transaction, string uavId)
    {
        var uav = await transaction.Uavs.GetAsync(_id, uavId);
        if (uav.MissionId is not null)
        {
            throw new RefusedException(Refusal.Conflict, $"The UAV is flying mission {uav.MissionId}.");
        }

        return uav;
    }
}
