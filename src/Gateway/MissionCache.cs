using Fleet.Contracts;
using Fleet.Planning.Missions;
using Microsoft.Extensions.Caching.Memory;

namespace Fleet.Gateway;

/// <summary>Remembers for a moment what never changes about a mission, so that a batch of inputs costs one grain call.</summary>
internal sealed class MissionCache(IGrainFactory grains, IMemoryCache cache)
{
    private static readonly TimeSpan CacheTime = TimeSpan.FromSeconds(10);

    public IMissionGrain Grain(string id) => grains.GetGrain<IMissionGrain>(id);

    /// <summary>The fleet that a mission was submitted to, if any.</summary>
    public Task<string?> FleetAsync(string id) => cache.GetOrCreateAsync(("fleet", id), async entry =>
    {
        entry.AbsoluteExpirationRelativeToNow = CacheTime;
        var status = await Grain(id).StatusAsync();
        if (status.State == MissionState.Draft)
        {
            throw RefusedException.NoSuch("mission");
        }

        return status.Fleet;
    });

    /// <inheritdoc cref="Mission.Outline"/>
    public async Task<Mission> OutlineAsync(string id)
    {
        if (cache.TryGetValue<Mission>(("outline", id), out var known))
        {
            return known!;
        }

        var status = await Grain(id).StatusAsync();
        var outline = await Grain(id).OutlineAsync();

        // A queued mission has yet to get its UAVs, and they change its outline.
        if (status.State is not (MissionState.Draft or MissionState.Queued))
        {
            cache.Set(("outline", id), outline, CacheTime);
        }

        return outline;
    }

    public void Forget(string id)
    {
        cache.Remove(("fleet", id));
        cache.Remove(("outline", id));
    }
}
