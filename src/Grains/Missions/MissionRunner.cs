using System.Data.Common;
using Fleet.Contracts;
using Fleet.Grains.Participants;
using Fleet.Grains.Telemetry;
using Fleet.Planning.Elevation;
using Fleet.Planning.Missions;
using Fleet.Storage;
using Microsoft.Extensions.Logging;

namespace Fleet.Grains.Missions;

/// <summary>
/// Runs a mission through as many epochs as it takes. It recovers from every fault in the same way, with a new epoch from the
/// last checkpoint, and fails the mission only if it is infeasible or an unknown fault keeps coming back.
/// </summary>
/// <param name="stored">The mission's status in storage when the runner starts.</param>
internal sealed partial class MissionRunner(
    MissionStatus stored, MissionServices services, IGrainFactory grains, MissionFeeds feeds, ILogger log)
{
    // A fault of the infrastructure passes, but a bug would come back in every replay of the same slot.
    private const int MaxUnknownFaultsPerSlot = 3;

    private readonly string _owner = Guid.NewGuid().ToString("N");
    private Submission? _definition;
    private SlotClock? _clock;
    private Lease? _lease;
    private ParticipantSet? _participants;
    private int _unknownFaultSlot;
    private int _unknownFaultCount;

    // Once this is set, later epochs play nothing and only try to store it.
    private MissionFailure? _failure;

    /// <summary>The last epoch that loaded. While <see cref="IsRecovering"/>, it takes no more inputs.</summary>
    public MissionEpoch? Epoch { get; private set; }

    /// <summary>Whether no epoch is playing: before the first has loaded, between two, and after the last.</summary>
    public bool IsRecovering { get; private set; } = true;

    /// <summary>Completes when the epoch that is loading has loaded, or has failed to.</summary>
    public Task Loading { get; private set; } = Task.CompletedTask;

    /// <summary>The stored status, with the live progress and this silo once an epoch has loaded.</summary>
    public MissionStatus Status => Epoch is null ? stored : stored with { Progress = Epoch.Progress, Silo = ThisSilo };

    private string ThisSilo => services.Silo.ToParsableString();

    /// <summary>Runs until the mission ends, another activation takes it, or it is stopped. It never throws.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        LogRunning(log, stored.Id, stored.Slot);
        feeds.Tracer.Detach(stored.Id);
        MissionGauges.AddHosted(feeds.Meter);

        await RunEpochsAsync(cancellation);

        IsRecovering = true;
        MissionGauges.RemoveHosted(feeds.Meter);
        _participants?.DismissAllAsync().Ignore();
    }

    // These faults come from the infrastructure or from a silo that lacks a plug-in, so they never fail the mission.
    private static bool IsTransient(Exception fault) =>
        fault is OutOfStepException or DbException or OrleansException or TimeoutException or OperationCanceledException
            or UnknownPolicyException;

    private async Task RunEpochsAsync(CancellationToken cancellation)
    {
        var retryDelay = services.Options.FirstRetryDelay;
        while (!cancellation.IsCancellationRequested)
        {
            try
            {
                await RunEpochAsync(cancellation);
                return;
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested && !IsRecovering)
            {
                IsRecovering = true;
                await Epoch!.CheckpointAfterStopAsync().SuppressThrowing();
                return;
            }
            catch (Exception lost) when (lost is SupersededException or RefusedException { Refusal: Refusal.NotFound })
            {
                return;
            }
            catch (Exception fault)
            {
                retryDelay = NextRetryDelay(retryDelay);
                IsRecovering = true;

                // A long outage would otherwise fill the log with the same warning.
                var logLevel = retryDelay == services.Options.LongestRetryDelay ? LogLevel.Debug : LogLevel.Warning;
                HandleFault(fault, logLevel);
            }

            await Task.Delay(retryDelay, services.Time, cancellation).SuppressThrowing();
        }
    }

    private async Task RunEpochAsync(CancellationToken cancellation)
    {
        Loading = LoadEpochAsync();
        await Loading;
        if (_failure is not null)
        {
            await services.Lifecycle.FailAsync(_lease!, Epoch?.Progress, _failure);
            return;
        }

        var result = await Epoch!.PlayAsync(cancellation);
        await services.Lifecycle.CompleteAsync(_lease!, Epoch.Progress, result);
    }

    private async Task LoadEpochAsync()
    {
        _lease = await services.Store.ClaimAsync(stored.Id, ThisSilo, _owner, renewal: _lease is not null);
        if (_failure is not null)
        {
            return;
        }

        if (_definition is null)
        {
            var isTakeover = stored.Silo is not null && stored.Silo != ThisSilo;
            if (isTakeover)
            {
                MissionMeter.Recovering(stored.Kind);
            }

            _definition = await services.Store.ReadDefinitionAsync(stored.Id);
        }

        _clock ??= new SlotClock(_definition.Mission, services.Time) { LateSlots = stored.Progress.LateSlots };
        var checkpoint = await Checkpoint.ReadAsync(_lease);
        var preferredSilo = _definition.Mission.Load <= services.Options.SpreadAboveLoad ? services.Silo : null;
        _participants = new ParticipantSet(grains, services.Codec, _lease, checkpoint, preferredSilo);
        Epoch = await MissionEpoch.LoadAsync(services, _definition, _lease, _participants, feeds, _clock);
        IsRecovering = false;
    }

    // The delay starts again after an epoch that loaded, and doubles after one that did not.
    private TimeSpan NextRetryDelay(TimeSpan lastDelay)
    {
        if (!IsRecovering)
        {
            return services.Options.FirstRetryDelay;
        }

        var doubled = 2 * lastDelay;
        return doubled < services.Options.LongestRetryDelay ? doubled : services.Options.LongestRetryDelay;
    }

    // Decides whether the next epoch replays the mission or stores its failure.
    private void HandleFault(Exception fault, LogLevel recoveryLogLevel)
    {
        if (!IsTransient(fault))
        {
            CountUnknownFault();
        }

        if (fault is InfeasibleException)
        {
            _failure = new MissionFailure(fault.Message, Infeasible: true);
        }
        else if (fault is TerrainGapException)
        {
            _failure = new MissionFailure(fault.Message, Infeasible: false, BadInput: true);
        }
        else if (_unknownFaultCount < MaxUnknownFaultsPerSlot)
        {
            MissionMeter.Recovering(stored.Kind);
            LogRecovering(log, recoveryLogLevel, stored.Id, fault.Message);
        }
        else if (_failure is null)
        {
            LogFailed(log, stored.Id, fault);
            _failure = new MissionFailure(fault.Message, Infeasible: false);
        }
    }

    private void CountUnknownFault()
    {
        var slot = _participants?.Slot ?? 0;
        if (slot != _unknownFaultSlot)
        {
            _unknownFaultSlot = slot;
            _unknownFaultCount = 0;
        }

        _unknownFaultCount++;
    }

    [LoggerMessage(LogLevel.Information, "Mission {MissionId} runs here from slot {Slot}")]
    private static partial void LogRunning(ILogger logger, string missionId, int slot);

    [LoggerMessage(Message = "Mission {MissionId} goes back to its last checkpoint: {Cause}")]
    private static partial void LogRecovering(ILogger logger, LogLevel level, string missionId, string cause);

    [LoggerMessage(LogLevel.Error, "Mission {MissionId} failed")]
    private static partial void LogFailed(ILogger logger, string missionId, Exception fault);
}
