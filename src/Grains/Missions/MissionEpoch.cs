using System.Data.Common;
using Fleet.Contracts;
using Fleet.Grains.Participants;
using Fleet.Planning.Missions;
using Fleet.Storage;

namespace Fleet.Grains.Missions;

/// <summary>
/// One epoch of a mission. It plays slot by slot from the last checkpoint, until the mission ends or is stopped, or until
/// anything goes wrong.
/// </summary>
internal sealed class MissionEpoch(
    MissionServices services,
    Submission definition,
    Lease lease,
    ParticipantSet participants,
    Conductor conductor,
    Journal journal,
    MissionFeeds feeds,
    SlotClock clock)
{
    private readonly ScheduledInputs _scheduledInputs = new(services.Store, lease.MissionId);
    private Task _checkpointWrite = Task.CompletedTask;
    private long _lastCheckpointTimestamp = services.Time.GetTimestamp();
    private bool _isBetweenSlots = true;

    public Journal Journal => journal;

    public History History { get; } = new(services);

    public MissionProgress Progress => new()
    {
        Slot = Math.Min(participants.Slot, conductor.Slots ?? int.MaxValue),
        Slots = conductor.Slots,
        LateSlots = clock.LateSlots,
        Uavs = conductor.UavUses,
        BehindS = clock.BehindS,
        MissedNodes = conductor.MissedNodes,
    };

    /// <summary>Restores the conductor and the participants from the checkpoint, and reads the journal from there on.</summary>
    public static async Task<MissionEpoch> LoadAsync(
        MissionServices services,
        Submission definition,
        Lease lease,
        ParticipantSet participants,
        MissionFeeds feeds,
        SlotClock clock)
    {
        var conductor = await Conductor.JoinAsync(definition.Mission, participants);
        var journal = await Journal.OpenAsync(lease, participants.Slot, ProblemWith);
        feeds.Meter.Resume(definition.Mission.Kind, participants.Slot, conductor.Reading);
        return new MissionEpoch(services, definition, lease, participants, conductor, journal, feeds, clock);

        string? ProblemWith(MissionInput input, int slot)
        {
            if (conductor.Slots is { } slots && slot >= slots)
            {
                return "The mission's last slot has begun.";
            }

            return input.ProblemIn(definition.Mission, slot) ?? conductor.ProblemWith(input);
        }
    }

    /// <summary>Plays the remaining slots, stores the rest of the history, and returns the result. Any fault is thrown.</summary>
    public async Task<MissionResult> PlayAsync(CancellationToken cancellation)
    {
        // A journal whose write has failed takes no inputs, so recovery must not wait for a slow clock or reader.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var playing = PlaySlotsAsync(stop.Token);
        if (await Task.WhenAny(playing, journal.WriteFailure) != playing)
        {
            stop.Cancel();
            await playing.SuppressThrowing();

            // This throws the exception of the write that failed.
            await journal.WriteFailure;
        }

        var result = await playing;
        await _checkpointWrite;
        var history = History.PendingUpdate();
        await lease.WriteAsync(transaction => transaction.History.UpdateAsync(lease.MissionId, history));
        return result with { SlotMs = clock.Times };
    }

    /// <summary>
    /// Takes a checkpoint after a stop, so that no slot has to be replayed. It takes none if the stop cut a slot short, or if
    /// the mission is recorded, as its reader may not have every frame yet.
    /// </summary>
    public async Task CheckpointAfterStopAsync()
    {
        await _checkpointWrite;
        if (_isBetweenSlots && !definition.Recorded)
        {
            var checkpoint = await GatherCheckpointAsync();
            await WriteCheckpointAsync(checkpoint);
        }
    }

    private async Task<MissionResult> PlaySlotsAsync(CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if (participants.Slot <= journal.LastReplayedSlot)
            {
                clock.Restart();
            }

            await clock.BeginSlotAsync(participants.Slot, cancellation);
            var outcome = await PlaySlotAsync(cancellation);
            if (outcome.Record is { } frame)
            {
                await feeds.Recording.AddAsync(frame, cancellation);
            }

            if (outcome.Result is { } result)
            {
                await feeds.Recording.DrainAsync(cancellation);
                return result;
            }

            await CheckpointIfDueAsync(cancellation);

            // A slot that called nobody would otherwise never let a cancellation in.
            await Task.Yield();
        }
    }

    private async ValueTask<SlotOutcome> PlaySlotAsync(CancellationToken cancellation)
    {
        _isBetweenSlots = false;
        var slot = participants.Slot;
        var inputs = new List<MissionInput>();
        await _scheduledInputs.TakeAsync(slot, inputs);
        await journal.TakeAsync(slot, inputs);
        using var span = feeds.Tracer.StartSpan(slot, inputs);

        var historyWantsView = History.WantsView(slot, conductor.Slots);
        var watcherWantsView = feeds.Views.WantsView(definition.Mission.Clock);
        var frameRequest = new FrameRequest(definition.Recorded, View: historyWantsView || watcherWantsView);
        var outcome = await conductor.PlayAsync(inputs, frameRequest, cancellation);
        if (historyWantsView && outcome.View is not null)
        {
            History.Add(outcome.View with { SlotMs = clock.ElapsedMs });
        }

        if (watcherWantsView && outcome.View is not null)
        {
            feeds.Views.Add(outcome.View with { SlotMs = clock.ElapsedMs });
        }

        participants.Slot++;
        var (duration, lateness) = clock.EndSlot(nextSlot: participants.Slot);
        feeds.Meter.SlotEnded(participants.Slot, duration, lateness, conductor.Reading);
        _isBetweenSlots = outcome.Result is null;
        return outcome;
    }

    // Only gathering the state holds up the next slot. The write goes on beside it, and there is one write at a time.
    private async ValueTask CheckpointIfDueAsync(CancellationToken cancellation)
    {
        if (!_checkpointWrite.IsCompleted)
        {
            return;
        }

        // This throws if the last write found that the epoch is over.
        await _checkpointWrite;
        if (services.Time.GetElapsedTime(_lastCheckpointTimestamp) >= services.Options.CheckpointEvery)
        {
            await feeds.Recording.DrainAsync(cancellation);
            var checkpoint = await GatherCheckpointAsync();
            _checkpointWrite = WriteCheckpointAsync(checkpoint);
            _lastCheckpointTimestamp = services.Time.GetTimestamp();
        }
    }

    private async Task<Checkpoint> GatherCheckpointAsync()
    {
        var began = services.Time.GetTimestamp();
        var checkpoint = await participants.GatherCheckpointAsync(conductor.Save());
        feeds.Meter.CheckpointGathered(services.Time.GetElapsedTime(began));
        return checkpoint;
    }

    private async Task WriteCheckpointAsync(Checkpoint checkpoint)
    {
        var began = services.Time.GetTimestamp();

        // These are taken before the first await, because later slots change them while the write goes on.
        var progress = Progress;
        var history = History.PendingUpdate();
        try
        {
            await checkpoint.WriteAsync(lease, withManifest: async transaction =>
            {
                await transaction.Missions.SetProgressAsync(lease.MissionId, progress);
                await transaction.History.UpdateAsync(lease.MissionId, history);
            });
            History.MarkSaved(beforeSlot: checkpoint.Slot);
            feeds.Meter.CheckpointWritten(services.Time.GetElapsedTime(began));
        }
        catch (DbException)
        {
            // Either this checkpoint or the previous one is in force, and a recovery can start from both.
            // So the mission goes on while storage is down.
            feeds.Meter.CheckpointFailed();
        }
    }
}
