using Fleet.Contracts;
using Fleet.Storage;
using Orleans.Concurrency;

namespace Fleet.Grains;

/// <summary>Serves lists and keys straight from storage. It has no state, so every silo has activations of its own.</summary>
[StatelessWorker, Reentrant, GrainType("registry")]
internal sealed class RegistryGrain(RecordStore store, IClusterMembershipService membership) : StoringGrain, IRegistryGrain
{
    public async Task<MissionStatus[]> MissionsAsync(string? fleet, MissionState? state, long beforeNumber, int limit) =>
        [.. await store.ReadAsync(transaction => transaction.Missions.ListAsync(fleet, state, beforeNumber, limit))];

    public async Task<FleetInfo[]> FleetsAsync(string afterId, int limit) =>
        [.. await store.ReadAsync(transaction => transaction.Fleets.ListAsync(afterId, limit))];

    public async Task<string[]> SilosAsync()
    {
        // The format is not needed. Reading it makes this call fail while storage is down.
        await store.ReadAsync(transaction => transaction.Service.GetFormatAsync());
        return [.. membership.ActiveSilos().Order(StringComparer.Ordinal)];
    }

    public Task<bool> AddKeyAsync(AccessKey key, string secretHash) => store.WriteAsync(async transaction =>
    {
        if (key.Fleet is not null)
        {
            await transaction.Fleets.LockAsync(key.Fleet);
        }

        return await transaction.AccessKeys.TryAddAsync(key, secretHash);
    });

    public Task<AccessKey?> FindKeyAsync(string secretHash) =>
        store.ReadAsync(transaction => transaction.AccessKeys.FindAsync(secretHash));

    public async Task<AccessKey[]> KeysAsync(string afterId, int limit) =>
        [.. await store.ReadAsync(transaction => transaction.AccessKeys.ListFleetKeysAsync(afterId, limit))];

    public Task RevokeKeyAsync(string keyId) => store.WriteAsync(async transaction =>
    {
        if (!await transaction.AccessKeys.TryDeleteFleetKeyAsync(keyId))
        {
            throw RefusedException.NoSuch("key");
        }
    });
}
