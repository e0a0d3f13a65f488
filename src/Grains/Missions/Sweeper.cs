using Fleet.Contracts;
using Fleet.Grains.Telemetry;
using Fleet.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Fleet.Grains.Missions;

/// <summary>
/// Does a silo's periodic work: it wakes missions whose silo has gone, dispatches the fleets' queues, and deletes missions
/// that have outlived their retention. Orleans reminders tick too seldom for that. When the silo stops, the sweeper hands
/// its missions over.
/// </summary>
internal sealed partial class Sweeper(
    RecordStore store,
    MissionServices services,
    IGrainFactory grains,
    IClusterMembershipService membership,
    ILogger<Sweeper> log) : BackgroundService
{
    private const int MaxDeletedPerSweep = 200;

    private static readonly TimeSpan AbandonedDraftAge = TimeSpan.FromHours(1);

    private string ThisSilo => services.Silo.ToParsableString();

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await services.HandOverAsync().WaitAsync(cancellationToken).SuppressThrowing();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var lastSweepFailed = false;
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await SweepAsync().WaitAsync(stoppingToken);
                lastSweepFailed = false;
            }
            catch (Exception fault) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailed(log, lastSweepFailed ? LogLevel.Debug : LogLevel.Warning, fault.Message);
                lastSweepFailed = true;
            }

            await Task.Delay(services.Options.SweepEvery, services.Time, stoppingToken).SuppressThrowing();
        }
    }

    private async Task SweepAsync()
    {
        var (runningMissions, fleetsWithQueue) = await store.ReadAsync(async transaction =>
        {
            var missions = await transaction.Missions.ListRunningAsync();
            var fleets = await transaction.Missions.ListFleetsWithQueueAsync();
            return (missions, fleets);
        });

        var activeSilos = membership.ActiveSilos().ToHashSet();
        foreach (var (id, silo) in runningMissions)
        {
            var hasRunner = silo == ThisSilo ? services.RunningHere.ContainsKey(id) : activeSilos.Contains(silo);
            if (!hasRunner)
            {
                await grains.GetGrain<IMissionGrain>(id).WakeAsync();
            }
        }

        // One silo is enough for the rest: the one whose address sorts first.
        var isLeader = activeSilos.Min(StringComparer.Ordinal) == ThisSilo;
        await MissionGauges.RefreshAsync(store, isLeader);
        if (isLeader)
        {
            await DispatchAsync(fleetsWithQueue);
            await DeleteExpiredAsync();
        }
    }

    // The wait is bounded, because a fleet on a frozen silo must not hold up the next sweep.
    private async Task DispatchAsync(List<string> fleetIds)
    {
        var dispatches = Task.WhenAll(fleetIds.Select(id => grains.GetGrain<IFleetGrain>(id).DispatchAsync()));
        await dispatches.WaitAsync(services.Options.SweepEvery, services.Time).SuppressThrowing();
    }

    private Task DeleteExpiredAsync()
    {
        var nowMs = services.Time.GetUtcNow().ToUnixTimeMilliseconds();
        var draftedBeforeMs = nowMs - (long)AbandonedDraftAge.TotalMilliseconds;
        var endedBeforeMs = services.Options.Retention is { } retention
            ? nowMs - (long)retention.TotalMilliseconds
            : long.MinValue;
        return store.WriteAsync(
            transaction => transaction.Missions.DeleteExpiredAsync(endedBeforeMs, draftedBeforeMs, MaxDeletedPerSweep));
    }

    [LoggerMessage(Message = "Could not look for missions to resume: {Cause}")]
    private static partial void LogFailed(ILogger logger, LogLevel level, string cause);
}
