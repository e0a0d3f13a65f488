using System.Data.Common;
using Fleet.Contracts;
using Fleet.Grains.Participants;
using Fleet.Grains.Telemetry;
using Fleet.Planning.Missions;
using Fleet.Storage;

namespace Fleet.Grains.Missions;

/// <summary>Those who follow a mission. They outlast its epochs.</summary>
internal sealed record MissionFeeds(FrameBuffer Recording, ViewFeed Views)
{
    public MissionMeter Meter { get; } = new();

    public SlotTracer Tracer { get; } = new();
}

/// <summary>
/// One epoch of a mission: from its last checkpoint, slot by slot, until it ends, is stopped or anything goes wrong.
/// </summary>
internal sealed class MissionRun(
    MissionServices services, Submission definition, Lease lease, ParticipantSet stage, Conductor conductor, Journal journal,
    MissionFeeds audience, SlotClock clock)
{
    private readonly ScheduledInputs _script = new(services.Store, lease.MissionId);
    private Task _checkpointWritten = Task.CompletedTask;
    private long _checkpointTaken = services.Time.GetTimestamp();
    private bool _betweenSlots = true;

    public Journal Journal => journal;

    public History History { get; } = new(services);

    public MissionProgress Progress => new()
    {
        Slot = Math.Min(stage.Slot, conductor.Slots ?? int.MaxValue),
        Slots = conductor.Slots,
        LateSlots = clock.LateSlots,
        Uavs = conductor.UavUses,
        BehindS = clock.BehindS,
        MissedNodes = conductor.MissedNodes,
    };

    public static async Task<MissionRun> LoadAsync(
        MissionServices services, Submission definition, Lease lease, ParticipantSet stage, MissionFeeds audience, SlotClock clock)
    {
        var conductor = await Conductor.JoinAsync(definition.Mission, stage);
        var journal = await Journal.OpenAsync(lease, services.Codec, stage.Slot, (input, slot) => slot >= conductor.Slots
            ? "The mission's last slot has begun."
            : input.ProblemIn(definition.Mission, slot) ?? conductor.Problem(input));
        audience.Meter.Resume(definition.Mission.Kind, stage.Slot, conductor.Reading);
        return new MissionRun(services, definition, lease, stage, conductor, journal, audience, clock);
    }

    public async Task<MissionResult> PlayAsync(CancellationToken cancellation)
    {
        // A broken journal takes no inputs, so recovery must not wait for a slow clock or reader.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var playing = PlaySlotsAsync(stop.Token);
        if (await Task.WhenAny(playing, journal.Broken) != playing)
        {
            stop.Cancel();
            await playing.Quietly();
            await journal.Broken;
        }

        var result = await playing;
        await _checkpointWritten;
        await lease.WriteAsync(History.Saving(lease.MissionId));
        return result with { SlotMs = clock.Times };
    }

    /// <summary>After a stop, saves the slots since the last checkpoint, unless the stop cut one of them short.</summary>
    public async Task SaveAsync()
    {
        await _checkpointWritten;
        if (_betweenSlots && !definition.Recorded)
        {
            await WriteAsync(await GatherAsync());
        }
    }

    private async Task<MissionResult> PlaySlotsAsync(CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if (stage.Slot <= journal.LastReplayedSlot)
            {
                clock.Restart();
            }

            await clock.BeginAsync(stage.Slot, cancellation);
            var outcome = await PlaySlotAsync(cancellation);
            if (outcome.Record is { } frame)
            {
                await audience.Recording.AddAsync(frame, cancellation);
            }

            if (outcome.Result is { } result)
            {
                await audience.Recording.DrainAsync(cancellation);
                return result;
            }

            await CheckpointIfDueAsync(cancellation);

            // A slot that called nobody would otherwise never let a cancellation in.
            await Task.Yield();
        }
    }

    private async ValueTask<SlotOutcome> PlaySlotAsync(CancellationToken cancellation)
    {
        _betweenSlots = false;
        var inputs = new List<MissionInput>();
        await _script.TakeAsync(stage.Slot, inputs);
        await journal.TakeAsync(stage.Slot, inputs);
        using var span = audience.Tracer.Begin(stage.Slot, inputs);
        var (kept, watched) = (History.Wants(stage.Slot, conductor.Slots), audience.Views.Wants(definition.Mission.Clock));
        var outcome = await conductor.PlayAsync(inputs, new FrameRequest(definition.Recorded, View: kept || watched), cancellation);
        if (kept && outcome.View is not null)
        {
            History.Add(outcome.View with { SlotMs = clock.ElapsedMs });
        }

        if (watched && outcome.View is not null)
        {
            audience.Views.Add(outcome.View with { SlotMs = clock.ElapsedMs });
        }

        var (duration, lateness) = clock.End(++stage.Slot);
        audience.Meter.SlotEnded(stage.Slot, duration, lateness, conductor.Reading);
        _betweenSlots = outcome.Result is null;
        return outcome;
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
            await audience.Recording.DrainAsync(cancellation);
            _checkpointWritten = WriteAsync(await GatherAsync());
            _checkpointTaken = services.Time.GetTimestamp();
        }
    }

    private async Task<Checkpoint> GatherAsync()
    {
        var began = services.Time.GetTimestamp();
        var checkpoint = await stage.SaveAsync(conductor.Save());
        audience.Meter.CheckpointGathered(services.Time.GetElapsedTime(began));
        return checkpoint;
    }

    private async Task WriteAsync(Checkpoint checkpoint)
    {
        var began = services.Time.GetTimestamp();
        var (progress, saveHistory) = (services.Codec.Encode(Progress), History.Saving(lease.MissionId));
        try
        {
            await checkpoint.WriteAsync(lease, async sql =>
            {
                await sql.ExecuteAsync($"UPDATE missions SET progress = {progress} WHERE id = {lease.MissionId}");
                await saveHistory(sql);
            });
            History.Saved(checkpoint.Slot);
            audience.Meter.CheckpointWritten(services.Time.GetElapsedTime(began));
        }
        catch (DbException)
        {
            // Either this checkpoint or the one before is in force, and both will do. So the flight goes on while storage is
            // down.
            audience.Meter.CheckpointFailed();
        }
    }
}
