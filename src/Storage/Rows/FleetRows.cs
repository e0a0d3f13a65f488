using System.Data.Common;
using Fleet.Contracts;

namespace Fleet.Storage.Rows;

/// <summary>The table <c>fleets</c>, inside one transaction.</summary>
internal sealed class FleetRows(Sql sql)
{
    /// <summary>Lists the fleets whose ids come after <paramref name="afterId"/>, in order of id.</summary>
    public Task<List<FleetInfo>> ListAsync(string afterId, int limit) =>
        sql.QueryAsync($"SELECT id, name, ceiling_m FROM fleets WHERE id > {afterId} ORDER BY id LIMIT {limit}", ReadFleet);

    /// <exception cref="RefusedException">There is no such fleet.</exception>
    public async Task<FleetInfo> GetAsync(string id)
    {
        var fleet = await sql.QuerySingleOrDefaultAsync($"SELECT id, name, ceiling_m FROM fleets WHERE id = {id}", ReadFleet);
        return fleet ?? throw RefusedException.NoSuch("fleet");
    }

    /// <summary>
    /// Reads the fleet and locks it until the commit. Every other booking and change waits, even that of a duplicate activation.
    /// </summary>
    /// <exception cref="RefusedException">There is no such fleet.</exception>
    public async Task<FleetInfo> LockAsync(string id)
    {
        await sql.ExecuteAsync($"UPDATE fleets SET name = name WHERE id = {id}");
        return await GetAsync(id);
    }

    /// <returns>False if there already is a fleet with that id.</returns>
    public async Task<bool> TryAddAsync(FleetInfo fleet)
    {
        var added = await sql.ExecuteAsync($"""
            INSERT INTO fleets (id, name, ceiling_m) VALUES ({fleet.Id}, {fleet.Name}, {fleet.CeilingM})
            ON CONFLICT DO NOTHING
            """);
        return added > 0;
    }

    /// <summary>Deletes the fleet, and with it its UAVs, keys and missions.</summary>
    public Task DeleteAsync(string id) => sql.ExecuteAsync($"DELETE FROM fleets WHERE id = {id}");

    private static FleetInfo ReadFleet(DbDataReader row) => new(row.GetString(0), row.GetString(1), row.GetDouble(2));
}
