using System.Data.Common;
using Fleet.Contracts;
using Fleet.Grains.Storage;
using Fleet.Planning.Missions;
using Microsoft.Extensions.Logging;

namespace Fleet.Grains.Missions;

/// <summary>Keeps a mission going. Whatever goes wrong has one cure: a new epoch from the last checkpoint.</summary>
internal sealed partial class MissionRunner(string id, MissionServices services, IGrainFactory grains, FrameBuffer frames, ILogger log)
{
    // A fault of the machinery passes, but a bug would come back in every replay.
    private const int TriesAtUnknownFault = 3;

    private readonly string _owner = Guid.NewGuid().ToString("N");
    private MissionDefinition? _definition;
    private SlotClock? _clock;
    private Lease? _lease;
    private int _unknownFaults;
    private MissionFailure? _failure;

    /// <summary>The last epoch that loaded. While <see cref="IsRecovering"/>, it takes no more inputs.</summary>
    public MissionRun? Run { get; private set; }

    public bool IsRecovering { get; private set; } = true;

    /// <summary>Completes when the epoch that is loading has loaded, or has failed to.</summary>
    public Task Loading { get; private set; } = Task.CompletedTask;

    /// <returns>The final status, or null if the mission was stopped or another activation took it.</returns>
    public async Task<MissionStatus?> RunAsync(CancellationToken cancellation)
    {
        var delay = services.Options.FirstRetryDelay;
        while (!cancellation.IsCancellationRequested)
        {
            try
            {
                return await PlayEpochAsync(cancellation);
            }
            catch (Exception stop) when (stop is SupersededException || cancellation.IsCancellationRequested)
            {
                break;
            }
            catch (Exception fault)
            {
                delay = IsRecovering ? TimeSpan.FromTicks(Math.Min(2 * delay.Ticks, services.Options.LongestRetryDelay.Ticks)) : services.Options.FirstRetryDelay;
                IsRecovering = true;
                Judge(fault);
            }

            await Task.Delay(delay, services.Time, cancellation).Quietly();
        }

        IsRecovering = true;
        return null;
    }

    private async Task<MissionStatus> PlayEpochAsync(CancellationToken cancellation)
    {
        await (Loading = LoadAsync());
        var result = _failure is null ? await Run!.PlayAsync(cancellation) : null;
        var status = new MissionStatus(result is null ? MissionState.Failed : MissionState.Completed, Run?.Slot ?? 0)
        {
            Slots = Run?.Slots,
            Result = result,
            Failure = _failure,
        };
        await services.Store.FinishAsync(_lease!, status);
        return status;
    }

    private async Task LoadAsync()
    {
        _lease = await services.Store.ClaimAsync(id, _owner, renewal: _lease is not null);
        if (_failure is null)
        {
            _definition ??= await services.Store.ReadDefinitionAsync(id);
            var run = new MissionRun(services, _definition, _lease, frames, _clock ??= new SlotClock(_definition.Mission, services.Time));
            await run.LoadAsync(grains);
            (Run, IsRecovering) = (run, false);
        }
    }

    private void Judge(Exception fault)
    {
        var passing = fault is OutOfStepException or DbException or OrleansException or TimeoutException;
        if (fault is InfeasibleException)
        {
            _failure = new MissionFailure(fault.Message, Infeasible: true);
        }
        else if (passing || ++_unknownFaults < TriesAtUnknownFault)
        {
            LogRecovering(log, id, fault.Message);
        }
        else
        {
            LogFailed(log, id, fault);
            _failure = new MissionFailure(fault.Message, Infeasible: false);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Mission {MissionId} goes back to its last checkpoint: {Cause}")]
    private static partial void LogRecovering(ILogger logger, string missionId, string cause);

    [LoggerMessage(LogLevel.Error, "Mission {MissionId} failed")]
    private static partial void LogFailed(ILogger logger, string missionId, Exception fault);
}
