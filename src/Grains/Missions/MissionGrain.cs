using System.Data.Common;
using Fleet.Contracts;
using Fleet.Grains.Storage;
using Fleet.Planning.Missions;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace Fleet.Grains.Missions;

/// <summary>
/// A mission's front door. The slots run as a task on this grain's scheduler, outside any call, so calls are answered
/// between their steps even at full speed. Activating the grain of a running mission resumes it.
/// </summary>
[Reentrant, GrainType("mission")]
internal sealed class MissionGrain(MissionServices services, ILogger<MissionGrain> log) : Grain, IMissionGrain, IDisposable
{
    private readonly FrameBuffer _frames = new(services.Options.FrameBufferItems);
    private readonly CancellationTokenSource _stop = new();
    private MissionStatus? _stored;
    private MissionRunner? _runner;
    private Task _running = Task.CompletedTask;

    private string Id => this.GetPrimaryKeyString();

    private MissionStatus Status => _stored switch
    {
        null => throw new RefusedException(Refusal.NotFound, "There is no such mission."),
        { State: MissionState.Running } when _runner?.Run is { } run => _stored with { Slot = run.Slot, Slots = run.Slots },
        _ => _stored,
    };

    public override async Task OnActivateAsync(CancellationToken cancellationToken) => Adopt(await services.Store.ReadStatusAsync(Id));

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _stop.Cancel();
        await _running.WaitAsync(cancellationToken);
    }

    public async Task CreateAsync(Mission mission, bool recorded)
    {
        await Stored(services.Store.CreateAsync(Id, new MissionDefinition(mission, recorded)));
        _stored ??= new MissionStatus(MissionState.Draft, 0);
    }

    public Task AddScriptAsync(int page, ScriptedInput[] inputs) => Status.State == MissionState.Draft
        ? Stored(services.Store.AddScriptAsync(Id, page, inputs))
        : throw new RefusedException(Refusal.Conflict, "The mission has started, so its script is closed.");

    public Task StartAsync() => MoveAsync([MissionState.Draft], MissionState.Running);

    public async Task<MissionStatus> CancelAsync()
    {
        await MoveAsync([MissionState.Draft, MissionState.Running], MissionState.Cancelled);
        return Status;
    }

    public async Task<int> SubmitAsync(string batchId, MissionInput input)
    {
        await (_runner?.Loading ?? Task.CompletedTask).Quietly();
        var appended = Status.State != MissionState.Running ? throw new RefusedException(Refusal.Conflict, "The mission is not running.")
            : _runner is { IsRecovering: false, Run.Journal: { } journal } ? journal.AppendAsync(batchId, input)
            : throw new RefusedException(Refusal.Unavailable, "The mission is recovering. Send the batch again.");
        await Stored(appended);
        return await appended;
    }

    public async Task<MissionUpdate> FollowAsync(int fromSlot)
    {
        _frames.ConfirmBefore(fromSlot);
        using var answered = new CancellationTokenSource();
        var waited = Task.Delay(services.Options.FollowWait, services.Time, answered.Token);
        while (!waited.IsCompleted && !_running.IsCompleted && !_frames.IsUrgent)
        {
            await Task.WhenAny(waited, _running, _frames.Changed);
        }

        answered.Cancel();
        return new MissionUpdate(Status, _frames.Frames);
    }

    public void Dispose() => _stop.Dispose();

    private static async Task Stored(Task write)
    {
        try
        {
            await write;
        }
        catch (Exception fault) when (fault is DbException or SupersededException)
        {
            throw new RefusedException(Refusal.Unavailable, "Storage did not confirm the request. Send it again.");
        }
    }

    private async Task MoveAsync(MissionState[] from, MissionState to)
    {
        var moved = services.Store.MoveAsync(Id, from, Status with { State = to });
        await Stored(moved);
        Adopt(await moved);
    }

    private void Adopt(MissionStatus? stored)
    {
        _stored = _stored?.HasEnded == true ? _stored : stored;
        if (_stored?.HasEnded == true)
        {
            _stop.Cancel();
        }
        else if (_stored?.State == MissionState.Running && _runner is null)
        {
            _running = RunAsync(_runner = new MissionRunner(Id, services, GrainFactory, _frames, log));
        }
    }

    private async Task RunAsync(MissionRunner runner)
    {
        // Work outside a call does not count as activity.
        DelayDeactivation(TimeSpan.MaxValue);
        _stored = await runner.RunAsync(_stop.Token) ?? _stored;
        if (_stored!.HasEnded)
        {
            DelayDeactivation(TimeSpan.Zero);
            await (runner.Run?.DismissAsync() ?? Task.CompletedTask);
        }
        else
        {
            // The next activation learns from storage what became of the mission.
            DeactivateOnIdle();
        }
    }
}
