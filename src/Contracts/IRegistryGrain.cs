namespace Fleet.Contracts;

/// <summary>Serves what belongs to no one mission or fleet: lists and keys. Any silo can answer.</summary>
[Alias("registry-grain")]
internal interface IRegistryGrain : IGrainWithIntegerKey
{
    /// <summary>
    /// Lists the missions numbered below <paramref name="beforeNumber"/>, newest first. A running mission's progress is that
    /// of its last checkpoint.
    /// </summary>
    /// <param name="fleet">Null for missions of any fleet or none.</param>
    /// <param name="state">Null for missions in any state. Drafts are never listed.</param>
    [Alias("missions")]
    Task<MissionStatus[]> MissionsAsync(string? fleet, MissionState? state, long beforeNumber, int limit);

    /// <summary>Lists the fleets whose ids come after <paramref name="afterId"/>, in order of id.</summary>
    [Alias("fleets")]
    Task<FleetInfo[]> FleetsAsync(string afterId, int limit);

    /// <summary>Lists the addresses of the active silos. It fails while storage is down.</summary>
    [Alias("silos")]
    Task<string[]> SilosAsync();

    /// <returns>False if there already is a key with that id.</returns>
    [Alias("add-key")]
    Task<bool> AddKeyAsync(AccessKey key, string secretHash);

    /// <returns>Null if no key has that secret.</returns>
    [Alias("find-key")]
    Task<AccessKey?> FindKeyAsync(string secretHash);

    /// <summary>Lists the fleets' keys whose ids come after <paramref name="afterId"/>, in order of id.</summary>
    [Alias("keys")]
    Task<AccessKey[]> KeysAsync(string afterId, int limit);

    /// <summary>Deletes a fleet's key. The admin's key cannot be revoked, and is refused as not found.</summary>
    [Alias("revoke-key")]
    Task RevokeKeyAsync(string keyId);
}
