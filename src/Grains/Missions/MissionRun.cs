using Fleet.Grains.Participants;
using Fleet.Grains.Storage;
using Fleet.Planning.Missions;

namespace Fleet.Grains.Missions;

/// <summary>One epoch of a mission: from its last checkpoint, slot by slot, until it ends or anything goes wrong.</summary>
internal sealed class MissionRun(MissionServices services, MissionDefinition definition, Lease lease, FrameBuffer frames, SlotClock clock)
{
    private readonly Script _script = new(services.Store, lease.MissionId);
    private Stage? _stage;
    private Conductor? _conductor;
    private Task _checkpointWritten = Task.CompletedTask;
    private long _checkpointTaken;

    /// <summary>Null until the epoch has loaded.</summary>
    public Journal? Journal { get; private set; }

    /// <summary>How many slots have been played.</summary>
    public int Slot => Math.Min(_stage?.Slot ?? 0, Slots ?? int.MaxValue);

    public int? Slots => _conductor?.Slots;

    public async Task LoadAsync(IGrainFactory grains)
    {
        var checkpoint = await Checkpoint.ReadAsync(lease);
        _stage = new Stage(grains, services.Codec, lease, checkpoint);
        _conductor = await Conductor.JoinAsync(definition.Mission, _stage);
        Journal = await Journal.OpenAsync(lease, services.Codec, definition.Mission, checkpoint.Slot);
        _checkpointTaken = services.Time.GetTimestamp();
    }

    public async Task<MissionResult> PlayAsync(CancellationToken cancellation)
    {
        // A broken journal takes no inputs, so recovery must not wait for a slow clock or reader.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var playing = PlaySlotsAsync(stop.Token);
        if (await Task.WhenAny(playing, Journal!.Broken) != playing)
        {
            stop.Cancel();
            await playing.Quietly();
            await Journal.Broken;
        }

        return await playing;
    }

    /// <summary>Lets the participants go. It never throws: one that is missed is collected when idle.</summary>
    public Task DismissAsync() => _stage?.DismissAllAsync() ?? Task.CompletedTask;

    private async Task<MissionResult> PlaySlotsAsync(CancellationToken cancellation)
    {
        var (stage, conductor, journal) = (_stage!, _conductor!, Journal!);
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if (stage.Slot <= journal.LastReplayedSlot)
            {
                clock.Restart();
            }

            await clock.BeginAsync(stage.Slot, cancellation);
            var inputs = new List<MissionInput>();
            await _script.TakeAsync(stage.Slot, inputs);
            await journal.TakeAsync(stage.Slot, inputs);
            var (frame, result) = await conductor.PlayAsync(inputs, definition.Recorded, cancellation);
            clock.End();
            stage.Slot++;

            if (frame is not null)
            {
                await frames.AddAsync(frame, cancellation);
            }

            if (result is not null)
            {
                await frames.DrainAsync(cancellation);
                return result with { SlotMs = clock.Times };
            }

            await CheckpointIfDueAsync(cancellation);

            // A slot that called nobody would otherwise never let a cancellation in.
            await Task.Yield();
        }
    }

    // Only gathering the state holds up the next slot. The write goes on beside it.
    private async ValueTask CheckpointIfDueAsync(CancellationToken cancellation)
    {
        if (!_checkpointWritten.IsCompleted)
        {
            return;
        }

        await _checkpointWritten;
        if (services.Time.GetElapsedTime(_checkpointTaken) >= services.Options.CheckpointEvery)
        {
            await frames.DrainAsync(cancellation);
            var checkpoint = await _stage!.SaveAsync(_conductor!.Save());
            (_checkpointWritten, _checkpointTaken) = (checkpoint.WriteAsync(lease), services.Time.GetTimestamp());
        }
    }
}
