using Fleet.Contracts;
using Fleet.Planning.Missions;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Placement;

namespace Fleet.Grains.Missions;

/// <summary>
/// Answers the calls to one mission, and starts and stops its <see cref="MissionRunner"/>. The runner is a task on this grain's
/// scheduler, outside any call, so calls are answered between its steps even at full speed. While there is no runner, the
/// grain reads all that it needs from storage.
/// </summary>
[Reentrant, RandomPlacement, GrainType("mission"), CollectionAgeLimit(Minutes = 2)]
internal sealed class MissionGrain(MissionServices services, MissionIntake intake, ILogger<MissionGrain> log)
    : StoringGrain, IMissionGrain, IDisposable
{
    private readonly MissionFeeds _feeds = new(services.Options);

    // The grain is reentrant, but only one call at a time may start or stop the runner.
    private readonly SemaphoreSlim _runnerLock = new(1);
    private MissionRunner? _runner;
    private CancellationTokenSource? _stopRunner;
    private Task _runnerEnded = Task.CompletedTask;
    private bool _isDeactivating;

    private string Id => this.GetPrimaryKeyString();

    private bool CanStartRunner => _runner is null && !_isDeactivating && !services.Stopping.IsCancellationRequested;

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _isDeactivating = true;
        _stopRunner?.Cancel();
        return _runnerEnded.WaitAsync(cancellationToken);
    }

    public Task CreateAsync(Submission submission) => intake.CreateAsync(Id, submission);

    public Task AddScheduledInputsAsync(int page, ScheduledInput[] inputs) => intake.AddScheduledInputsAsync(Id, page, inputs);

    public async Task StartAsync()
    {
        var status = await ControlRunnerAsync(() => services.Lifecycle.StartAsync(Id));
        await DispatchFleetAsync(status.Fleet);
    }

    public async Task<MissionStatus> StatusAsync() => _runner?.Status ?? await ControlRunnerAsync(ReadStatusAsync);

    public Task WakeAsync() => StatusAsync();

    public Task<Mission> OutlineAsync() => services.Store.ReadOutlineAsync(Id);

    public Task<MissionStatus> PauseAsync() => ControlRunnerAsync(() => StopRunnerAndApplyAsync(MissionTrigger.Pause));

    public Task<MissionStatus> ResumeAsync() =>
        ControlRunnerAsync(() => services.Lifecycle.ApplyAsync(Id, MissionTrigger.Resume));

    public async Task<MissionStatus> CancelAsync()
    {
        var status = await ControlRunnerAsync(() => StopRunnerAndApplyAsync(MissionTrigger.Cancel));
        await DispatchFleetAsync(status.Fleet);
        return status;
    }

    public Task DeleteAsync() => services.Lifecycle.DeleteAsync(Id);

    public async Task<int> SubmitAsync(string batchId, MissionInput input)
    {
        var status = await StatusAsync();
        if (_runner is not null)
        {
            await _runner.Loading.SuppressThrowing();
        }

        if (_runner is { IsRecovering: false, Epoch: { } epoch })
        {
            _feeds.Tracer.NoteSender(input);
            return await epoch.Journal.AppendAsync(batchId, input);
        }

        // No new input can be taken, but a repeat of an earlier one still gets its answer.
        if (await services.Store.FindBatchAsync(Id, batchId, input) is { } stored)
        {
            return Journal.Acknowledge(stored);
        }

        if (status.State == MissionState.Running)
        {
            throw new RefusedException(Refusal.Unavailable, "The mission is recovering. Send the batch again.");
        }

        throw MissionStateMachine.CannotBe("given inputs", status.State);
    }

    public async Task<MissionUpdate> FollowAsync(int fromSlot)
    {
        var recording = _feeds.Recording;
        recording.ConfirmBefore(fromSlot);
        var status = await WaitForFeedAsync(() => recording.NeedsReader, () => recording.Changed);
        return new MissionUpdate(status, recording.Frames);
    }

    public async Task<MissionUpdate> WatchAsync(int? afterSlot)
    {
        var views = _feeds.Views;
        var status = await WaitForFeedAsync(() => views.ReadAfter(afterSlot).Length > 0, () => views.Added);
        return new MissionUpdate(status, views.ReadAfter(afterSlot));
    }

    public async Task<MissionUpdate> HistoryAsync()
    {
        // The unsaved views are copied first, so that a checkpoint that stores them meanwhile cannot hide any.
        MissionFrame[] unsaved = [.. _runner?.Epoch?.History.Unsaved ?? []];
        var stored = await services.Store.ReadHistoryAsync(Id);
        var status = await StatusAsync();
        var views = unsaved.UnionBy(stored, view => view.Slot).OrderBy(view => view.Slot);
        return new MissionUpdate(status, [.. views]);
    }

    public void Dispose() => _stopRunner?.Dispose();

    /// <summary>
    /// Waits until a feed is ready, the runner ends or <see cref="MissionOptions.FollowWait"/> has passed, and returns the
    /// status at that time. It does not wait if the mission has ended.
    /// </summary>
    /// <param name="nextChange">Gives a task that completes when <paramref name="isReady"/> is worth asking again.</param>
    private async Task<MissionStatus> WaitForFeedAsync(Func<bool> isReady, Func<Task> nextChange)
    {
        var status = await StatusAsync();
        if (status.HasEnded)
        {
            return status;
        }

        using var stopTimer = new CancellationTokenSource();
        var timeout = Task.Delay(services.Options.FollowWait, services.Time, stopTimer.Token);
        var giveUp = _runner is null ? timeout : Task.WhenAny(timeout, _runnerEnded);
        while (!isReady() && !giveUp.IsCompleted)
        {
            await Task.WhenAny(giveUp, nextChange());
        }

        stopTimer.Cancel();
        return await StatusAsync();
    }

    // Another call may have started the runner while this one waited for the lock.
    private Task<MissionStatus> ReadStatusAsync() =>
        _runner is null ? services.Store.ReadStatusAsync(Id) : Task.FromResult(_runner.Status);

    // If the write fails after the stop, the stored state is still Running, and the next call or sweep restarts the runner.
    private async Task<MissionStatus> StopRunnerAndApplyAsync(MissionTrigger trigger)
    {
        var runner = _runner;
        if (runner is not null)
        {
            _stopRunner!.Cancel();
            await _runnerEnded;
        }

        return await services.Lifecycle.ApplyAsync(Id, trigger, runner?.Epoch?.Progress);
    }

    /// <summary>Reads or changes the status under the lock, and then starts the runner if the state is Running.</summary>
    private async Task<MissionStatus> ControlRunnerAsync(Func<Task<MissionStatus>> readOrChange)
    {
        await _runnerLock.WaitAsync();
        try
        {
            var status = await readOrChange();
            if (status.State == MissionState.Running && CanStartRunner)
            {
                _runnerEnded = RunAsync(status);
            }

            return status;
        }
        catch (RefusedException refused) when (refused.Refusal == Refusal.NotFound)
        {
            DeactivateOnIdle();
            throw;
        }
        finally
        {
            _runnerLock.Release();
        }
    }

    private async Task RunAsync(MissionStatus stored)
    {
        // Slots do not count as activity, and must not inherit the context of the call that happened to start them.
        DelayDeactivation(TimeSpan.MaxValue);
        RequestContext.Clear();
        _stopRunner?.Dispose();
        _stopRunner = CancellationTokenSource.CreateLinkedTokenSource(services.Stopping);
        _runner = new MissionRunner(stored, services, GrainFactory, _feeds, log);

        var running = _runner.RunAsync(_stopRunner.Token);
        services.RunningHere[stored.Id] = running;
        await running;
        services.RunningHere.TryRemove(KeyValuePair.Create(stored.Id, running));

        _runner = null;
        if (!_isDeactivating)
        {
            DelayDeactivation(TimeSpan.Zero);
            DispatchFleetAsync(stored.Fleet).Ignore();
        }
    }

    // Has the fleet, if there is one, go through its queue. A failure is ignored, because the next sweep dispatches too.
    private async Task DispatchFleetAsync(string? fleetId)
    {
        if (fleetId is not null)
        {
            await GrainFactory.GetGrain<IFleetGrain>(fleetId).DispatchAsync().SuppressThrowing();
        }
    }
}
