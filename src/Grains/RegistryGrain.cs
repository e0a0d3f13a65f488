using System.Data.Common;
using Fleet.Contracts;
using Fleet.Storage;
using Orleans.Concurrency;

namespace Fleet.Grains;

[StatelessWorker, Reentrant, GrainType("registry")]
internal sealed class RegistryGrain(Database database, MissionRows missions, IClusterMembershipService membership)
    : StoringGrain, IRegistryGrain
{
    public Task<MissionStatus[]> MissionsAsync(string? fleet, MissionState? state, long beforeNumber, int limit) =>
        database.ReadAsync(async sql =>
            (await missions.SelectAsync(sql, $"""
            number < {beforeNumber} AND state <> {MissionRows.NameOf(MissionState.Draft)}
            AND ({fleet is null} OR fleet = {fleet ?? ""}) AND ({state is null} OR state = {MissionRows.NameOf(state ?? default)})
            ORDER BY number DESC LIMIT {limit}
            """)).ToArray());

    public Task<FleetInfo[]> FleetsAsync(string after, int limit) =>
        database.ReadAsync(async sql => (await FleetRows.ListAsync(sql, after, limit)).ToArray());

    public async Task<string[]> SilosAsync()
    {
        await database.ReadAsync(sql => sql.QueryAsync($"SELECT format FROM service", row => row.GetInt32(0)));
        return [.. membership.ActiveSilos().Order(StringComparer.Ordinal)];
    }

    public Task<bool> AddKeyAsync(AccessKey key, string secretHash) => database.WriteAsync(async sql =>
    {
        if (key.Fleet is not null)
        {
            await FleetRows.LockAsync(sql, key.Fleet);
        }

        return await sql.ExecuteAsync($"""
            INSERT INTO access_keys (id, secret_hash, role, fleet, name)
            VALUES ({key.Id}, {secretHash}, {key.Role.ToString().ToLowerInvariant()}, {key.Fleet}, {key.Name}) ON CONFLICT DO NOTHING
            """) > 0;
    });

    public Task<AccessKey?> FindKeyAsync(string secretHash) => database.ReadAsync(async sql =>
        (await sql.QueryAsync($"SELECT id, role, fleet, name FROM access_keys WHERE secret_hash = {secretHash}", KeyOf))
            .SingleOrDefault());

    public Task<AccessKey[]> KeysAsync(string after, int limit) => database.ReadAsync(async sql => (await sql.QueryAsync(
        $"SELECT id, role, fleet, name FROM access_keys WHERE fleet IS NOT NULL AND id > {after} ORDER BY id LIMIT {limit}",
        KeyOf)).ToArray());

    public Task RevokeKeyAsync(string keyId) => database.WriteAsync(async sql =>
        await sql.ExecuteAsync($"DELETE FROM access_keys WHERE fleet IS NOT NULL AND id = {keyId}") > 0
            ? keyId
            : throw RefusedException.NoSuch("key"));

    private static AccessKey KeyOf(DbDataReader row) =>
        new(row.GetString(0), Enum.Parse<Role>(row.GetString(1), ignoreCase: true), row.IsDBNull(2) ? null : row.GetString(2),
            row.GetString(3));
}
