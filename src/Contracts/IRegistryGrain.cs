namespace Fleet.Contracts;

/// <summary>What belongs to no one mission or fleet: lists and keys. Any silo answers.</summary>
[Alias("registry-grain")]
internal interface IRegistryGrain : IGrainWithIntegerKey
{
    /// <summary>Newest first. A running mission's progress is that of its last checkpoint.</summary>
    [Alias("missions")]
    Task<MissionStatus[]> MissionsAsync(string? fleet, MissionState? state, long beforeNumber, int limit);

    /// <summary>In order of id.</summary>
    [Alias("fleets")]
    Task<FleetInfo[]> FleetsAsync(string after, int limit);

    /// <summary>The addresses of the active silos. It fails while storage is down.</summary>
    [Alias("silos")]
    Task<string[]> SilosAsync();

    /// <returns>False if there already is a key with that id.</returns>
    [Alias("add-key")]
    Task<bool> AddKeyAsync(AccessKey key, string secretHash);

    [Alias("find-key")]
    Task<AccessKey?> FindKeyAsync(string secretHash);

    /// <summary>The fleets' keys, in order of id.</summary>
    [Alias("keys")]
    Task<AccessKey[]> KeysAsync(string after, int limit);

    [Alias("revoke-key")]
    Task RevokeKeyAsync(string keyId);
}

internal enum Role
{
    /// <summary>Sends a mission's inputs, and reads its status and events.</summary>
    Device,
    Viewer,
    Operator,

    /// <summary>May do anything, in every fleet.</summary>
    Admin,
}

/// <summary>What a key allows. The secret itself is never stored.</summary>
/// <param name="Fleet">Null only for the admin.</param>
[GenerateSerializer, Immutable, Alias("access-key")]
internal sealed record AccessKey(
    [property: Id(0)] string Id, [property: Id(1)] Role Role, [property: Id(2)] string? Fleet, [property: Id(3)] string Name);
