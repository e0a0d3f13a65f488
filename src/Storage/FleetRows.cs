using System.Data.Common;
using Fleet.Contracts;
using Fleet.Planning.Fleets;

namespace Fleet.Storage;

/// <summary>Reads and writes fleets and their UAVs, inside someone's transaction.</summary>
internal sealed class FleetRows(RecordCodec codec)
{
    public static Task<List<FleetInfo>> ListAsync(Sql sql, string after, int limit) =>
        sql.QueryAsync($"SELECT id, name, ceiling_m FROM fleets WHERE id > {after} ORDER BY id LIMIT {limit}", InfoOf);

    public static async Task<FleetInfo> InfoAsync(Sql sql, string fleet) =>
        (await sql.QueryAsync($"SELECT id, name, ceiling_m FROM fleets WHERE id = {fleet}", InfoOf)).SingleOrDefault()
            ?? throw RefusedException.NoSuch("fleet");

    /// <summary>
    /// Keeps every other booking and change from the fleet until the commit, even that of a duplicate activation.
    /// </summary>
    public static async Task<FleetInfo> LockAsync(Sql sql, string fleet)
    {
        await sql.ExecuteAsync($"UPDATE fleets SET name = name WHERE id = {fleet}");
        return await InfoAsync(sql, fleet);
    }

    public Task<List<FleetUav>> UavsAsync(Sql sql, string fleet, string after = "", int limit = int.MaxValue) =>
        sql.QueryAsync(
            $"SELECT record, mission FROM uavs WHERE fleet = {fleet} AND id > {after} ORDER BY id LIMIT {limit}", UavOf);

    public async Task<FleetUav> UavAsync(Sql sql, string fleet, string id) =>
        (await sql.QueryAsync($"SELECT record, mission FROM uavs WHERE fleet = {fleet} AND id = {id}", UavOf)).SingleOrDefault()
        ?? throw RefusedException.NoSuch("UAV");

    /// <returns>False if the fleet already has a UAV with that id.</returns>
    public async Task<bool> AddAsync(Sql sql, string fleet, FleetUav uav) =>
        await sql.ExecuteAsync(
            $"INSERT INTO uavs (fleet, id, record) VALUES ({fleet}, {uav.Id}, {codec.Encode(uav)}) ON CONFLICT DO NOTHING") > 0;

    /// <summary>Stores a UAV as free.</summary>
    public Task SaveAsync(Sql sql, string fleet, FleetUav uav) =>
        sql.ExecuteAsync($"UPDATE uavs SET record = {codec.Encode(uav)}, mission = NULL WHERE fleet = {fleet} AND id = {uav.Id}");

    /// <summary>Gives an ended mission's UAVs back, with what it took from their batteries.</summary>
    public async Task ReleaseAsync(Sql sql, MissionStatus mission)
    {
        foreach (var (place, uav) in (mission.Assignment?.Uavs ?? []).Index())
        {
            await SaveAsync(sql, mission.Fleet!, uav.After(mission.Progress.Uavs.ElementAtOrDefault(place)));
        }
    }

    private static FleetInfo InfoOf(DbDataReader row) => new(row.GetString(0), row.GetString(1), row.GetDouble(2));

    private FleetUav UavOf(DbDataReader row) =>
        codec.Decode<FleetUav>(row, 0)! with { MissionId = row.IsDBNull(1) ? null : row.GetString(1) };
}
