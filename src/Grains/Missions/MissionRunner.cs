using System.Data.Common;
using Fleet.Contracts;
using Fleet.Grains.Participants;
using Fleet.Grains.Telemetry;
using Fleet.Planning.Missions;
using Fleet.Storage;
using Microsoft.Extensions.Logging;

namespace Fleet.Grains.Missions;

/// <summary>Keeps a mission going. Whatever goes wrong has one cure: a new epoch from the last checkpoint.</summary>
internal sealed partial class MissionRunner(
    MissionStatus stored, MissionServices services, IGrainFactory grains, MissionFeeds audience, ILogger log)
{
    // A fault of the machinery passes, but a bug would come back in every replay of the same slot.
    private const int TriesAtUnknownFault = 3;

    private readonly string _owner = Guid.NewGuid().ToString("N");
    private Submission? _definition;
    private SlotClock? _clock;
    private Lease? _lease;
    private ParticipantSet? _stage;
    private (int Slot, int Count) _unknownFaults;
    private MissionFailure? _failure;

    /// <summary>The last epoch that loaded. While <see cref="IsRecovering"/>, it takes no more inputs.</summary>
    public MissionRun? Run { get; private set; }

    public bool IsRecovering { get; private set; } = true;

    /// <summary>Completes when the epoch that is loading has loaded, or has failed to.</summary>
    public Task Loading { get; private set; } = Task.CompletedTask;

    public MissionStatus Status => stored with
    {
        Progress = Run?.Progress ?? stored.Progress,
        Silo = Run is null ? stored.Silo : services.Silo.ToParsableString(),
    };

    /// <summary>Runs until the mission ends, another activation takes it, or it is stopped. It never throws.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        LogRunning(log, stored.Id, stored.Slot);
        audience.Tracer.Detach(stored.Id);
        MissionGauges.Hosted[audience.Meter] = true;
        var (first, longest) = (services.Options.FirstRetryDelay, services.Options.LongestRetryDelay);
        for (var delay = first;
            !cancellation.IsCancellationRequested;
            await Task.Delay(delay, services.Time, cancellation).Quietly())
        {
            try
            {
                await PlayEpochAsync(cancellation);
                break;
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested && !IsRecovering)
            {
                IsRecovering = true;
                await Run!.SaveAsync().Quietly();
            }
            catch (Exception stop) when (stop is SupersededException or RefusedException { Refusal: Refusal.NotFound })
            {
                break;
            }
            catch (Exception fault)
            {
                (delay, IsRecovering) = (!IsRecovering ? first : 2 * delay < longest ? 2 * delay : longest, true);
                Judge(fault, quietly: delay == longest);
            }
        }

        IsRecovering = true;
        MissionGauges.Hosted.TryRemove(audience.Meter, out _);
        _stage?.DismissAllAsync().Ignore();
    }

    private async Task PlayEpochAsync(CancellationToken cancellation)
    {
        await (Loading = LoadAsync());
        var result = _failure is null ? await Run!.PlayAsync(cancellation) : null;
        await services.Store.FinishAsync(_lease!, Run?.Progress, result, _failure);
    }

    private async Task LoadAsync()
    {
        _lease = await services.Store.ClaimAsync(
            stored.Id, services.Silo.ToParsableString(), _owner, renewal: _lease is not null);
        if (_failure is null)
        {
            if (_definition is null && stored.Silo is { } earlier && earlier != services.Silo.ToParsableString())
            {
                MissionMeter.Recovering(stored.Kind);
            }

            _definition ??= await services.Store.ReadDefinitionAsync(stored.Id);
            _clock ??= new SlotClock(_definition.Mission, services.Time) { LateSlots = stored.Progress.LateSlots };
            var together = _definition.Mission.Load <= services.Options.SpreadAboveLoad;
            _stage = new ParticipantSet(
                grains, services.Codec, _lease, await Checkpoint.ReadAsync(_lease), together ? services.Silo : null);
            (Run, IsRecovering) = (await MissionRun.LoadAsync(services, _definition, _lease, _stage, audience, _clock), false);
        }
    }

    private void Judge(Exception fault, bool quietly)
    {
        var slot = _stage?.Slot ?? 0;
        if (fault is not (OutOfStepException or DbException or OrleansException or TimeoutException or OperationCanceledException
            or UnknownPolicyException))
        {
            _unknownFaults = (slot, _unknownFaults.Slot == slot ? _unknownFaults.Count + 1 : 1);
        }

        if (fault is InfeasibleException)
        {
            _failure = new MissionFailure(fault.Message, Infeasible: true);
        }
        else if (_unknownFaults.Count < TriesAtUnknownFault)
        {
            MissionMeter.Recovering(stored.Kind);
            LogRecovering(log, quietly ? LogLevel.Debug : LogLevel.Warning, stored.Id, fault.Message);
        }
        else if (_failure is null)
        {
            LogFailed(log, stored.Id, fault);
            _failure = new MissionFailure(fault.Message, Infeasible: false);
        }
    }

    [LoggerMessage(LogLevel.Information, "Mission {MissionId} runs here from slot {Slot}")]
    private static partial void LogRunning(ILogger logger, string missionId, int slot);

    [LoggerMessage(Message = "Mission {MissionId} goes back to its last checkpoint: {Cause}")]
    private static partial void LogRecovering(ILogger logger, LogLevel level, string missionId, string cause);

    [LoggerMessage(LogLevel.Error, "Mission {MissionId} failed")]
    private static partial void LogFailed(ILogger logger, string missionId, Exception fault);
}
