using Fleet.Contracts;
using Fleet.Missions;
using Fleet.Planning.Missions;
using Microsoft.Extensions.Caching.Memory;

namespace Fleet.Gateway.Dashboard;

/// <summary>
/// The plan that a corridor or hover mission follows unless reports put it off. Planning is deterministic, so the gateway
/// makes it again, one at a time and within limits, and a viewer never holds up a mission.
/// </summary>
internal sealed class TakeOffPlans(IMemoryCache cache) : IDisposable
{
    private const long MostLoad = 200_000;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Memory = TimeSpan.FromMinutes(5);

    private readonly SemaphoreSlim _turn = new(1);

    /// <summary>Null for a mission that has yet to get its UAVs, has no plan, or is too large to plan here.</summary>
    public async Task<MissionResult?> OfAsync(MissionStatus status, Mission outline, CancellationToken cancellation)
    {
        if (MissionKind.Of(outline) is not PlannedKind format || outline.Load > MostLoad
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

        await _turn.WaitAsync(cancellation);
        try
        {
            return await cache.GetOrCreateAsync(key, entry =>
            {
                entry.SlidingExpiration = Memory;
                return Task.Run(() => Plan(format, outline));
            });
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();

    private static MissionResult? Plan(PlannedKind format, Mission mission)
    {
        using var patience = new CancellationTokenSource(Patience);
        try
        {
            return format.Plan(mission, patience.Token);
        }
        catch (Exception failure) when (failure is InfeasibleException or OperationCanceledException)
        {
            return null;
        }
    }
}
