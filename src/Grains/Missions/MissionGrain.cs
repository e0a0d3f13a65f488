using Fleet.Contracts;
using Fleet.Planning.Missions;
using Fleet.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Placement;

namespace Fleet.Grains.Missions;

/// <summary>
/// A mission's front door. The slots run as a task on this grain's scheduler, outside any call, so calls are answered
/// between their steps even at full speed. Unless it is running the mission, it takes all it knows from storage.
/// </summary>
[Reentrant, RandomPlacement, GrainType("mission"), CollectionAgeLimit(Minutes = 2)]
internal sealed class MissionGrain(MissionServices services, MissionIntake intake, ILogger<MissionGrain> log)
    : StoringGrain, IMissionGrain, IDisposable
{
    private readonly MissionFeeds _audience = new(new FrameBuffer(services.Options.FrameBufferItems), new ViewFeed(services.Options));

    // Starting and stopping take turns, although the grain is reentrant.
    private readonly SemaphoreSlim _control = new(1);
    private MissionRunner? _runner;
    private CancellationTokenSource? _stop;
    private Task _running = Task.CompletedTask;
    private bool _leaving;

    private string Id => this.GetPrimaryKeyString();

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _leaving = true;
        _stop?.Cancel();
        return _running.WaitAsync(cancellationToken);
    }

    public Task CreateAsync(Submission submission) => intake.CreateAsync(Id, submission);

    public Task AddScheduledInputsAsync(int page, ScheduledInput[] inputs) => intake.AddScheduledInputsAsync(Id, page, inputs);

    public async Task StartAsync() => await DispatchAsync(await MoveAsync(
        status => status.State != MissionState.Draft ? status.State
            : status.Fleet is null ? MissionState.Running
            : MissionState.Queued));

    public async Task<MissionStatus> StatusAsync() => _runner?.Status ?? await ControlAsync(ReadStatusAsync);

    public Task WakeAsync() => StatusAsync();

    public Task<Mission> OutlineAsync() => services.Store.ReadOutlineAsync(Id);

    public Task<MissionStatus> PauseAsync() =>
        MoveAsync(status => status.State is MissionState.Running or MissionState.Paused
            ? MissionState.Paused
            : throw Cannot("paused", status), stop: true);

    public Task<MissionStatus> ResumeAsync() =>
        MoveAsync(status => status.State is MissionState.Running or MissionState.Paused
            ? MissionState.Running
            : throw Cannot("resumed", status));

    public async Task<MissionStatus> CancelAsync() => await DispatchAsync(await MoveAsync(
        status => status.State is MissionState.Completed or MissionState.Failed
            ? throw Cannot("cancelled", status)
            : MissionState.Cancelled, stop: true));

    public Task DeleteAsync() => services.Store.DeleteAsync(Id);

    public async Task<int> SubmitAsync(string batchId, MissionInput input)
    {
        var status = await StatusAsync();
        await (_runner?.Loading ?? Task.CompletedTask).Quietly();
        if (_runner is { IsRecovering: false, Run: { } run })
        {
            _audience.Tracer.Expect(input);
            return await run.Journal.AppendAsync(batchId, input);
        }

        return await services.Store.FindBatchAsync(Id, batchId, input) ?? throw (status.State == MissionState.Running
            ? new RefusedException(Refusal.Unavailable, "The mission is recovering. Send the batch again.")
            : Cannot("given inputs", status));
    }

    public async Task<MissionUpdate> FollowAsync(int fromSlot)
    {
        _audience.Recording.ConfirmBefore(fromSlot);
        var status = await AwaitNewsAsync(() => _audience.Recording.IsUrgent, () => _audience.Recording.Changed);
        return new MissionUpdate(status, _audience.Recording.Frames);
    }

    public async Task<MissionUpdate> WatchAsync(int? afterSlot)
    {
        var status = await AwaitNewsAsync(() => _audience.Views.After(afterSlot).Length > 0, () => _audience.Views.Added);
        return new MissionUpdate(status, _audience.Views.After(afterSlot));
    }

    public async Task<MissionUpdate> HistoryAsync()
    {
        MissionFrame[] unsaved = [.. _runner?.Run?.History.Unsaved ?? []];
        var stored = await services.Store.ReadHistoryAsync(Id);
        return new MissionUpdate(await StatusAsync(), [.. unsaved.UnionBy(stored, view => view.Slot).OrderBy(view => view.Slot)]);
    }

    public void Dispose() => _stop?.Dispose();

    private static RefusedException Cannot(string action, MissionStatus status) =>
        new(Refusal.Conflict, $"The mission is {MissionRows.NameOf(status.State)}, so it cannot be {action}.");

    private async Task<MissionStatus> AwaitNewsAsync(Func<bool> hasNews, Func<Task> change)
    {
        if (await StatusAsync() is { HasEnded: true } ended)
        {
            return ended;
        }

        using var answered = new CancellationTokenSource();
        var waited = Task.Delay(services.Options.FollowWait, services.Time, answered.Token);
        var over = _runner is null ? waited : Task.WhenAny(waited, _running);
        while (!hasNews() && !over.IsCompleted)
        {
            await Task.WhenAny(over, change());
        }

        answered.Cancel();
        return await StatusAsync();
    }

    private Task<MissionStatus> ReadStatusAsync() =>
        _runner is null ? services.Store.ReadStatusAsync(Id) : Task.FromResult(_runner.Status);

    // If the move fails after a stop, the stored state is still running, and the next call or sweep resumes the mission.
    private Task<MissionStatus> MoveAsync(Func<MissionStatus, MissionState> next, bool stop = false) => ControlAsync(async () =>
    {
        var stopped = stop ? _runner : null;
        if (stopped is not null)
        {
            _stop!.Cancel();
            await _running;
        }

        return await services.Store.MoveAsync(Id, next, stopped?.Run?.Progress);
    });

    // Whatever learns that the mission should be running sees that it does.
    private async Task<MissionStatus> ControlAsync(Func<Task<MissionStatus>> act)
    {
        await _control.WaitAsync();
        try
        {
            var status = await act();
            if (status.State == MissionState.Running && _runner is null && !_leaving
                && !services.Stopping.IsCancellationRequested)
            {
                _running = RunAsync(status);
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
            _control.Release();
        }
    }

    private async Task RunAsync(MissionStatus stored)
    {
        // Slots do not count as activity, and must not inherit the context of the call that happened to start them.
        DelayDeactivation(TimeSpan.MaxValue);
        RequestContext.Clear();
        _stop?.Dispose();
        _stop = CancellationTokenSource.CreateLinkedTokenSource(services.Stopping);
        _runner = new MissionRunner(stored, services, GrainFactory, _audience, log);
        var flying = services.RunningHere[stored.Id] = _runner.RunAsync(_stop.Token);
        await flying;
        services.RunningHere.TryRemove(KeyValuePair.Create(stored.Id, flying));
        _runner = null;
        if (!_leaving)
        {
            DelayDeactivation(TimeSpan.Zero);
            DispatchAsync(stored).Ignore();
        }
    }

    // A dispatch that is lost is made up for by the next sweep.
    private async Task<MissionStatus> DispatchAsync(MissionStatus status)
    {
        await (status.Fleet is null ? Task.CompletedTask : GrainFactory.GetGrain<IFleetGrain>(status.Fleet).DispatchAsync())
            .Quietly();
        return status;
    }
}
