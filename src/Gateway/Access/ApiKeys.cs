using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Fleet.Contracts;

namespace Fleet.Gateway.Access;

/// <summary>
/// Makes and recognises keys. A secret is 256 random bits, so one round of SHA-256 is all that its stored hash needs.
/// </summary>
internal sealed class ApiKeys(IGrainFactory grains, ApiOptions options)
{
    private const string Bearer = "Bearer ";

    private static readonly AccessKey Admin = new("admin", Role.Admin, Fleet: null, Name: "");

    private readonly string? _adminHash = options.AdminKey is null ? null : Hash(options.AdminKey);
    private readonly ConcurrentDictionary<string, (AccessKey Key, long CheckedAt)> _valid = new();

    private IRegistryGrain Registry => grains.GetGrain<IRegistryGrain>(0);

    /// <summary>Makes the admin key, unless one is set or was made before.</summary>
    /// <returns>Its secret, which cannot be had again.</returns>
    public Task<string?> MakeFirstAdminKeyAsync() => _adminHash is null ? AddAsync(Admin) : Task.FromResult<string?>(null);

    /// <returns>The new key's secret, or null if its id is taken.</returns>
    public async Task<string?> AddAsync(AccessKey key)
    {
        var secret = $"fleet_{Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32))}";
        return await Registry.AddKeyAsync(key, Hash(secret)) ? secret : null;
    }

    public async Task RevokeAsync(string keyId)
    {
        await Registry.RevokeKeyAsync(keyId);
        Forget(key => key.Id == keyId);
    }

    public void Forget(Func<AccessKey, bool> which)
    {
        foreach (var entry in _valid.Where(entry => which(entry.Value.Key)))
        {
            _valid.TryRemove(entry.Key, out _);
        }
    }

    /// <summary>The key that a request shows, if it was valid when last checked. This asks nobody.</summary>
    public AccessKey? LastSeen(HttpContext http) =>
        HashOf(http) is not { } hash ? null : hash == _adminHash ? Admin : _valid.GetValueOrDefault(hash).Key;

    /// <summary>The key that a request shows, if it is valid.</summary>
    public async ValueTask<AccessKey?> IdentifyAsync(HttpContext http)
    {
        var hash = HashOf(http);
        if (hash is null || hash == _adminHash)
        {
            return hash is null ? null : Admin;
        }

        if (_valid.TryGetValue(hash, out var known) && TimeProvider.System.GetElapsedTime(known.CheckedAt) < options.KeyMemory)
        {
            return known.Key;
        }

        // An admin key that is set takes the place of the one that was made.
        var checkedAt = TimeProvider.System.GetTimestamp();
        if (await Registry.FindKeyAsync(hash) is { } key && (key.Role != Role.Admin || _adminHash is null))
        {
            return (_valid[hash] = (key, checkedAt)).Key;
        }

        _valid.TryRemove(hash, out _);
        return null;
    }

    private static string Hash(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    private static string? HashOf(HttpContext http) =>
        http.Request.Headers.Authorization is [{ } header] && header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            ? Hash(header[Bearer.Length..].Trim())
            : null;
}
