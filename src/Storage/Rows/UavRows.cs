using System.Data.Common;
using Fleet.Contracts;
using Fleet.Planning.Fleets;

namespace Fleet.Storage.Rows;

/// <summary>The table <c>uavs</c>, inside one transaction. A row names the mission that has booked the UAV, if any.</summary>
internal sealed class UavRows(Sql sql, RecordCodec codec)
{
    /// <summary>Lists a fleet's UAVs whose ids come after <paramref name="afterId"/>, in order of id.</summary>
    public Task<List<FleetUav>> ListAsync(string fleetId, string afterId = "", int limit = int.MaxValue) =>
        sql.QueryAsync(
            $"SELECT record, mission FROM uavs WHERE fleet = {fleetId} AND id > {afterId} ORDER BY id LIMIT {limit}", ReadUav);

    public Task<long> CountAsync(string fleetId) =>
        sql.QuerySingleAsync($"SELECT COUNT(*) FROM uavs WHERE fleet = {fleetId}", row => row.GetInt64(0));

    /// <exception cref="RefusedException">The fleet has no such UAV.</exception>
    public async Task<FleetUav> GetAsync(string fleetId, string uavId)
    {
        var uav = await sql.QuerySingleOrDefaultAsync(
            $"SELECT record, mission FROM uavs WHERE fleet = {fleetId} AND id = {uavId}", ReadUav);
        return uav ?? throw RefusedException.NoSuch("UAV");
    }

    /// <returns>False if the fleet already has a UAV with that id.</returns>
    public async Task<bool> TryAddAsync(string fleetId, FleetUav uav)
    {
        var added = await sql.ExecuteAsync(
            $"INSERT INTO uavs (fleet, id, record) VALUES ({fleetId}, {uav.Id}, {codec.Encode(uav)}) ON CONFLICT DO NOTHING");
        return added > 0;
    }

    /// <returns>False if a mission already has the UAV.</returns>
    public async Task<bool> TryBookAsync(string fleetId, string uavId, string missionId)
    {
        var booked = await sql.ExecuteAsync(
            $"UPDATE uavs SET mission = {missionId} WHERE fleet = {fleetId} AND id = {uavId} AND mission IS NULL");
        return booked > 0;
    }

    /// <summary>Replaces a UAV's record, and ends its booking if it has one.</summary>
    public Task SaveAsFreeAsync(string fleetId, FleetUav uav) => sql.ExecuteAsync(
        $"UPDATE uavs SET record = {codec.Encode(uav)}, mission = NULL WHERE fleet = {fleetId} AND id = {uav.Id}");

    public Task DeleteAsync(string fleetId, string uavId) =>
        sql.ExecuteAsync($"DELETE FROM uavs WHERE fleet = {fleetId} AND id = {uavId}");

    private FleetUav ReadUav(DbDataReader row) => row.GetRecord<FleetUav>(0, codec) with { MissionId = row.GetStringOrNull(1) };
}
