using Fleet.Contracts;
using Fleet.Missions;
using Fleet.Planning.Elevation;
using Fleet.Planning.Missions;
using Microsoft.Extensions.Caching.Memory;

namespace Fleet.Gateway.Dashboard;

/// <summary>
/// The plan that a corridor or hover mission follows unless a report makes it re-plan. Planning is deterministic, so the gateway
/// makes it again, one at a time and within limits, and a viewer never holds up a mission.
/// </summary>
internal sealed class TakeOffPlans(IMemoryCache cache) : IDisposable
{
    private const long MaxLoad = 200_000;

    private static readonly TimeSpan MaxPlanningTime = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan CacheTime = TimeSpan.FromMinutes(5);

    private readonly SemaphoreSlim _onePlanAtATime = new(1);

    /// <summary>Null for a mission that has yet to get its UAVs, has no plan, or is too large to plan here.</summary>
    public async Task<MissionResult?> OfAsync(MissionStatus status, Mission outline, CancellationToken cancellation)
    {
        if (MissionKind.Of(outline) is not PlannedKind kind || outline.Load > MaxLoad
            || status.State == MissionState.Queued)
        {
            return null;
        }

        // An id comes back when a deleted mission's idempotency key does.
        var key = ("plan", status.Id, status.CreatedAt);
        if (cache.TryGetValue<MissionResult>(key, out var known))
        {
            return known;
        }

        await _onePlanAtATime.WaitAsync(cancellation);
        try
        {
            return await cache.GetOrCreateAsync(key, entry =>
            {
                entry.SlidingExpiration = CacheTime;
                return Task.Run(() => Plan(kind, outline));
            });
        }
        finally
        {
            _onePlanAtATime.Release();
        }
    }

    public void Dispose() => _onePlanAtATime.Dispose();

    private static MissionResult? Plan(PlannedKind kind, Mission mission)
    {
        using var timeLimit = new CancellationTokenSource(MaxPlanningTime);
        try
        {
            return kind.Plan(mission, timeLimit.Token);
        }
        catch (Exception failure) when (failure is InfeasibleException or TerrainGapException or OperationCanceledException)
        {
            return null;
        }
    }
}
