using Fleet.Contracts;
using Fleet.Grains.Telemetry;
using Fleet.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Fleet.Grains.Missions;

/// <summary>
/// Does on every silo what nobody asks for: wakes missions whose silo has gone, moves the fleets' queues, and deletes
/// what has outlived its retention. Orleans reminders tick too seldom for that. When the silo stops, it hands missions over.
/// </summary>
internal sealed partial class Sweeper(
    Database database, MissionServices services, IGrainFactory grains, IClusterMembershipService membership,
    ILogger<Sweeper> log) : BackgroundService
{
    private const int DeletedPerSweep = 200;

    private static readonly TimeSpan AbandonedDraftAge = TimeSpan.FromHours(1);

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await services.HandOverAsync().WaitAsync(cancellationToken).Quietly();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (var failing = false; !stoppingToken.IsCancellationRequested;)
        {
            try
            {
                await SweepAsync().WaitAsync(stoppingToken);
                failing = false;
            }
            catch (Exception fault) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailed(log, failing ? LogLevel.Debug : LogLevel.Warning, fault.Message);
                failing = true;
            }

            await Task.Delay(services.Options.SweepEvery, services.Time, stoppingToken).Quietly();
        }
    }

    private async Task SweepAsync()
    {
        var (running, waitingFleets) = await database.ReadAsync(async sql => (
            await sql.QueryAsync(
                $"SELECT id, COALESCE(silo, '') FROM missions WHERE state = {MissionRows.NameOf(MissionState.Running)}",
                row => (Id: row.GetString(0), Silo: row.GetString(1))),
            await sql.QueryAsync($"SELECT DISTINCT fleet FROM missions WHERE state = {MissionRows.NameOf(MissionState.Queued)}",
                row => row.GetString(0))));
        var (active, here) = (membership.ActiveSilos().ToHashSet(), services.Silo.ToParsableString());
        foreach (var (id, _) in running.Where(
            mission => mission.Silo == here ? !services.RunningHere.ContainsKey(mission.Id) : !active.Contains(mission.Silo)))
        {
            await grains.GetGrain<IMissionGrain>(id).WakeAsync();
        }

        // One silo is enough for the rest. A fleet on a frozen silo must not hold up the next sweep.
        var leads = active.Min(StringComparer.Ordinal) == here;
        await MissionGauges.TakeAsync(database, leads);
        if (leads)
        {
            await Task.WhenAll(waitingFleets.Select(fleet => grains.GetGrain<IFleetGrain>(fleet).DispatchAsync()))
                .WaitAsync(services.Options.SweepEvery, services.Time).Quietly();
            await DeleteExpiredAsync();
        }
    }

    private async Task DeleteExpiredAsync()
    {
        var nowMs = services.Time.GetUtcNow().ToUnixTimeMilliseconds();
        var endedBeforeMs = nowMs - (long?)services.Options.Retention?.TotalMilliseconds ?? long.MinValue;
        await database.WriteAsync(sql => sql.ExecuteAsync($"""
            DELETE FROM missions WHERE id IN (
                SELECT id FROM missions WHERE ended_ms < {endedBeforeMs}
                UNION ALL
                SELECT id FROM missions WHERE state = {MissionRows.NameOf(MissionState.Draft)}
                AND created_ms < {nowMs - (long)AbandonedDraftAge.TotalMilliseconds}
                LIMIT {DeletedPerSweep})
            """));
    }

    [LoggerMessage(Message = "Could not look for missions to resume: {Cause}")]
    private static partial void LogFailed(ILogger logger, LogLevel level, string cause);
}
