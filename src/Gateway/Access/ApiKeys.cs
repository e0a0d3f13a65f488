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
    private const string BearerPrefix = "Bearer ";
    private const int SecretBytes = 32;

    private static readonly AccessKey Admin = new("admin", Role.Admin, Fleet: null, Name: "");

    private readonly string? _configuredAdminHash = options.AdminKey is null ? null : Hash(options.AdminKey);
    private readonly ConcurrentDictionary<string, CachedKey> _cacheByHash = new();

    private IRegistryGrain Registry => grains.GetGrain<IRegistryGrain>(0);

    /// <summary>Makes the admin key, unless one is configured or was made before.</summary>
    /// <returns>Its secret, which cannot be had again. Null if no key was made.</returns>
    public async Task<string?> MakeFirstAdminKeyAsync() => _configuredAdminHash is null ? await AddAsync(Admin) : null;

    /// <returns>The new key's secret, or null if its id is taken.</returns>
    public async Task<string?> AddAsync(AccessKey key)
    {
        var secret = $"fleet_{Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(SecretBytes))}";
        var wasAdded = await Registry.AddKeyAsync(key, Hash(secret));
        return wasAdded ? secret : null;
    }

    /// <summary>Revokes a key: at once on this gateway, and within <see cref="ApiOptions.KeyCacheTime"/> on the others.</summary>
    public async Task RevokeAsync(string keyId)
    {
        await Registry.RevokeKeyAsync(keyId);
        DropFromCache(key => key.Id == keyId);
    }

    /// <summary>Has the matching keys looked up again at their next use.</summary>
    public void DropFromCache(Func<AccessKey, bool> matches)
    {
        foreach (var (hash, cached) in _cacheByHash)
        {
            if (matches(cached.Key))
            {
                _cacheByHash.TryRemove(hash, out _);
            }
        }
    }

    /// <summary>The request's key, if it was valid when last looked up. This makes no call to the cluster.</summary>
    public AccessKey? FindCached(HttpContext http)
    {
        if (HashOfSecretIn(http) is not { } hash)
        {
            return null;
        }

        return hash == _configuredAdminHash ? Admin : _cacheByHash.GetValueOrDefault(hash)?.Key;
    }

    /// <summary>The request's key, or null if it has no valid one.</summary>
    public async ValueTask<AccessKey?> FindAsync(HttpContext http)
    {
        if (HashOfSecretIn(http) is not { } hash)
        {
            return null;
        }

        if (hash == _configuredAdminHash)
        {
            return Admin;
        }

        if (_cacheByHash.TryGetValue(hash, out var cached)
            && TimeProvider.System.GetElapsedTime(cached.LookedUpAt) < options.KeyCacheTime)
        {
            return cached.Key;
        }

        return await LookUpAsync(hash);
    }

    private static string Hash(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    private static string? HashOfSecretIn(HttpContext http)
    {
        if (http.Request.Headers.Authorization is not [{ } header]
            || !header.StartsWith(BearerPrefix, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        return Hash(header[BearerPrefix.Length..].Trim());
    }

    private async Task<AccessKey?> LookUpAsync(string hash)
    {
        var lookedUpAt = TimeProvider.System.GetTimestamp();
        var key = await Registry.FindKeyAsync(hash);

        // A configured admin key takes the place of the one that was made on the first start.
        var isReplaced = key?.Role == Role.Admin && _configuredAdminHash is not null;
        if (key is null || isReplaced)
        {
            _cacheByHash.TryRemove(hash, out _);
            return null;
        }

        _cacheByHash[hash] = new CachedKey(key, lookedUpAt);
        return key;
    }

    private sealed record CachedKey(AccessKey Key, long LookedUpAt);
}
