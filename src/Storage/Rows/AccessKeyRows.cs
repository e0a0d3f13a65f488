using System.Data.Common;
using Fleet.Contracts;

namespace Fleet.Storage.Rows;

/// <summary>The table <c>access_keys</c>, inside one transaction. Only the admin's key belongs to no fleet.</summary>
internal sealed class AccessKeyRows(Sql sql)
{
    /// <returns>False if there already is a key with that id or that secret.</returns>
    public async Task<bool> TryAddAsync(AccessKey key, string secretHash)
    {
        var role = key.Role.ToString().ToLowerInvariant();
        var added = await sql.ExecuteAsync($"""
            INSERT INTO access_keys (id, secret_hash, role, fleet, name)
            VALUES ({key.Id}, {secretHash}, {role}, {key.Fleet}, {key.Name}) ON CONFLICT DO NOTHING
            """);
        return added > 0;
    }

    /// <returns>Null if no key has that secret.</returns>
    public Task<AccessKey?> FindAsync(string secretHash) =>
        sql.QuerySingleOrDefaultAsync($"SELECT id, role, fleet, name FROM access_keys WHERE secret_hash = {secretHash}", ReadKey);

    /// <summary>Lists the fleets' keys whose ids come after <paramref name="afterId"/>, in order of id.</summary>
    public Task<List<AccessKey>> ListFleetKeysAsync(string afterId, int limit) => sql.QueryAsync(
        $"SELECT id, role, fleet, name FROM access_keys WHERE fleet IS NOT NULL AND id > {afterId} ORDER BY id LIMIT {limit}",
        ReadKey);

    /// <returns>False if no fleet has a key with that id.</returns>
    public async Task<bool> TryDeleteFleetKeyAsync(string id)
    {
        var deleted = await sql.ExecuteAsync($"DELETE FROM access_keys WHERE fleet IS NOT NULL AND id = {id}");
        return deleted > 0;
    }

    private static AccessKey ReadKey(DbDataReader row) =>
        new(row.GetString(0), row.GetEnum<Role>(1), row.GetStringOrNull(2), row.GetString(3));
}
