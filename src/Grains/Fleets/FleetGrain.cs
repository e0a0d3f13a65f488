using Fleet.Contracts;
using Fleet.Planning.Fleets;
using Fleet.Planning.Flight;
using Fleet.Storage;

namespace Fleet.Grains.Fleets;

/// <summary>A fleet. It keeps nothing in memory: every change is one transaction under the fleet's lock.</summary>
[GrainType("fleet")]
internal sealed class FleetGrain(Database database, FleetRows rows, FleetQueue queue) : StoringGrain, IFleetGrain
{
    private const int MostUavs = 10_000;

    private string Id => this.GetPrimaryKeyString();

    public Task CreateAsync(FleetInfo fleet) => database.WriteAsync(async sql =>
        await sql.ExecuteAsync(
            $"INSERT INTO fleets (id, name, ceiling_m) VALUES ({fleet.Id}, {fleet.Name}, {fleet.CeilingM}) ON CONFLICT DO NOTHING") > 0
            ? fleet
            : throw new RefusedException(Refusal.Conflict, "There already is a fleet with that id."));

    public Task<FleetInfo> InfoAsync() => Reading(FleetRows.InfoAsync);

    public Task DeleteAsync() => Changing(async (sql, id) =>
        (await sql.QueryAsync(
            $"SELECT id FROM missions WHERE fleet = {id} AND ended_ms IS NULL LIMIT 1", row => row.GetString(0))) is [var mission]
            ? throw new RefusedException(Refusal.Conflict, $"The fleet's mission {mission} has not ended. Cancel it first.")
            : await sql.ExecuteAsync($"DELETE FROM fleets WHERE id = {id}"));

    public Task<FleetUav[]> UavsAsync(string after, int limit) => Reading(async (sql, id) =>
    {
        await FleetRows.InfoAsync(sql, id);
        return (await rows.UavsAsync(sql, id, after, limit)).ToArray();
    });

    public Task<FleetUav> UavAsync(string uavId) => Reading((sql, id) => rows.UavAsync(sql, id, uavId));

    public async Task RegisterAsync(FleetUav uav)
    {
        await Changing(async (sql, id) =>
            (await sql.QueryAsync($"SELECT COUNT(*) FROM uavs WHERE fleet = {id}", row => row.GetInt64(0)))[0] >= MostUavs
                ? throw new RefusedException(Refusal.Conflict, $"A fleet holds at most {MostUavs:N0} UAVs.")
                : await rows.AddAsync(sql, id, uav) ? uav
                : throw new RefusedException(Refusal.Conflict, "The fleet already has a UAV with that id."));
        await DispatchAsync().Quietly();
    }

    public Task RemoveAsync(string uavId) => Changing(async (sql, id) =>
    {
        await IdleUavAsync(sql, id, uavId);
        return await sql.ExecuteAsync($"DELETE FROM uavs WHERE fleet = {id} AND id = {uavId}");
    });

    public async Task<FleetUav> RechargeAsync(string uavId, double? chargeJ)
    {
        var charged = await Changing(async (sql, id) =>
        {
            var uav = await IdleUavAsync(sql, id, uavId);
            uav = chargeJ is null || chargeJ <= uav.CapacityJ
                ? uav with { ChargeJ = chargeJ ?? uav.CapacityJ, Lost = false }
                : throw new RefusedException(Refusal.Invalid,
                    uav.CapacityJ is null
                        ? "The UAV has no battery limit."
                        : $"The battery holds {uav.CapacityJ / Energy.JPerWh} Wh.");
            await rows.SaveAsync(sql, id, uav);
            return uav;
        });
        await DispatchAsync().Quietly();
        return charged;
    }

    public async Task DispatchAsync()
    {
        foreach (var mission in await queue.DispatchAsync(Id))
        {
            await GrainFactory.GetGrain<IMissionGrain>(mission).WakeAsync();
        }
    }

    private async Task<FleetUav> IdleUavAsync(Sql sql, string id, string uavId) =>
        await rows.UavAsync(sql, id, uavId) is var uav && uav.MissionId is null
        ? uav
        : throw new RefusedException(Refusal.Conflict, $"The UAV is flying mission {uav.MissionId}.");

    private Task<T> Reading<T>(Func<Sql, string, Task<T>> work)
    {
        var id = Id;
        return database.ReadAsync(sql => work(sql, id));
    }

    private Task<T> Changing<T>(Func<Sql, string, Task<T>> work)
    {
        var id = Id;
        return database.WriteAsync(async sql =>
        {
            await FleetRows.LockAsync(sql, id);
            return await work(sql, id);
        });
    }
}
