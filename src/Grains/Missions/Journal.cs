using Fleet.Contracts;
using Fleet.Planning.Missions;
using Fleet.Storage;
using Fleet.Storage.Rows;

namespace Fleet.Grains.Missions;

/// <summary>
/// One epoch's outside inputs. An input is stored before it is acknowledged. It gets the first slot that has not begun when
/// its write starts, and that slot waits for the write, so what the mission applied is always what a recovery will read.
/// </summary>
internal sealed class Journal
{
    // This bounds memory.
    private const int MaxWaitingItems = 2_000_000;

    // This keeps a write, and so a slot's wait for it, short under overload.
    private const int MaxItemsPerWrite = 100_000;

    private readonly Lease _lease;
    private readonly Func<MissionInput, int, string?> _problemWith;
    private readonly Queue<ScheduledInput> _unapplied;
    private readonly TaskCompletionSource _writeFailure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _nextNumber;

    // The size of the inputs that have arrived and that no slot has taken yet.
    private long _waitingItems;

    // The slot that the inputs of a write get if it starts now.
    private int _openSlot;

    // The inputs that have arrived since the last write started, or null if none have.
    private WriteGroup? _nextGroup;
    private Task _lastQueuedWrite = Task.CompletedTask;
    private Task _lastStartedWrite = Task.CompletedTask;

    private Journal(
        Lease lease,
        Func<MissionInput, int, string?> problemWith,
        List<ScheduledInput> unapplied,
        long nextNumber,
        int checkpointSlot)
    {
        _lease = lease;
        _problemWith = problemWith;
        _unapplied = new Queue<ScheduledInput>(unapplied);
        _nextNumber = nextNumber;
        _waitingItems = unapplied.Sum(scheduled => (long)scheduled.Input.Size);
        LastReplayedSlot = unapplied.Count > 0 ? unapplied[^1].Slot : checkpointSlot;
        _openSlot = LastReplayedSlot;
    }

    /// <summary>
    /// The slot of the last input that was stored before this epoch, or else the checkpoint's slot. The slots before it were
    /// played before the recovery, so none up to and including it waits for the clock again.
    /// </summary>
    public int LastReplayedSlot { get; }

    /// <summary>Fails when a write does, and otherwise never completes.</summary>
    public Task WriteFailure => _writeFailure.Task;

    /// <summary>Reads the stored inputs from a checkpoint's slot on.</summary>
    /// <param name="problemWith">Says why a new input cannot take effect at a slot, or gives null if it can.</param>
    public static Task<Journal> OpenAsync(Lease lease, int checkpointSlot, Func<MissionInput, int, string?> problemWith) =>
        lease.ReadAsync(async transaction =>
        {
            var unapplied = await transaction.Journal.ListAsync(lease.MissionId, fromSlot: checkpointSlot);
            var lastNumber = await transaction.Journal.GetLastNumberAsync(lease.MissionId);
            return new Journal(lease, problemWith, unapplied, lastNumber + 1, checkpointSlot);
        });

    /// <summary>Returns the slot with which to acknowledge a batch whose id is in the journal.</summary>
    /// <exception cref="RefusedException">The id belongs to a different batch. Acknowledging this one would lose it.</exception>
    public static int Acknowledge(StoredBatch stored)
    {
        if (!stored.IsSame)
        {
            throw new RefusedException(Refusal.Conflict, "That batch id was used for a different batch.");
        }

        return stored.Slot;
    }

    /// <summary>Stores an input, unless its batch id is already stored.</summary>
    /// <returns>The slot of the input, or of the earlier one with the same id.</returns>
    /// <exception cref="RefusedException">Too many inputs are waiting, or this one cannot take effect.</exception>
    public async Task<int> AppendAsync(string batchId, MissionInput input)
    {
        if (_waitingItems > MaxWaitingItems || _nextGroup is { Items: > MaxItemsPerWrite })
        {
            throw new RefusedException(
                Refusal.Busy, "The mission has more inputs waiting than it can hold. Send the batch again.");
        }

        _waitingItems += input.Size;
        var entry = new Entry(batchId, _nextNumber, input);
        _nextNumber++;

        // Inputs that arrive during one write share the next.
        if (_nextGroup is null)
        {
            _nextGroup = new WriteGroup();
            _lastQueuedWrite = WriteAfterAsync(_lastQueuedWrite, _nextGroup);
        }

        _nextGroup.Add(entry);
        await _lastQueuedWrite;
        if (!entry.IsNew)
        {
            _waitingItems -= input.Size;
        }

        if (entry.Stored is null)
        {
            throw new RefusedException(Refusal.Conflict, entry.Problem!);
        }

        return Acknowledge(entry.Stored);
    }

    /// <summary>Begins a slot, and adds its inputs to a list. Whatever arrives from now on belongs to a later slot.</summary>
    public async ValueTask TakeAsync(int slot, List<MissionInput> inputs)
    {
        _openSlot = Math.Max(_openSlot, slot + 1);
        await _lastStartedWrite;
        while (_unapplied.TryPeek(out var next) && next.Slot == slot)
        {
            _unapplied.Dequeue();
            inputs.Add(next.Input);
            _waitingItems -= next.Input.Size;
        }
    }

    // A failed write may have been stored, so it fails every later one too, and the mission recovers to find out.
    private async Task WriteAfterAsync(Task earlierWrite, WriteGroup group)
    {
        // Yielding lets the caller add its entry before the group closes.
        await Task.Yield();
        await earlierWrite;
        _nextGroup = null;
        _lastStartedWrite = WriteGroupAsync(group, _openSlot);
        await _lastStartedWrite;
    }

    private async Task WriteGroupAsync(WriteGroup group, int slot)
    {
        try
        {
            // The checks read the mission's state, so they run here on the grain's scheduler and not in the transaction.
            foreach (var entry in group.Entries)
            {
                entry.Problem = _problemWith(entry.Input, slot);
            }

            await _lease.WriteAsync(async transaction =>
            {
                foreach (var entry in group.Entries)
                {
                    await WriteEntryAsync(transaction.Journal, entry, slot);
                }
            });
        }
        catch (Exception fault)
        {
            _writeFailure.SetException(fault);
            throw;
        }

        foreach (var entry in group.Entries)
        {
            if (entry.IsNew)
            {
                _unapplied.Enqueue(new ScheduledInput(slot, entry.Input));
            }
        }
    }

    private async Task WriteEntryAsync(JournalRows rows, Entry entry, int slot)
    {
        if (entry.Problem is null && await rows.TryAddAsync(_lease.MissionId, entry.Number, entry.BatchId, slot, entry.Input))
        {
            entry.IsNew = true;
            entry.Stored = new StoredBatch(slot, IsSame: true);
            return;
        }

        // An input that cannot take effect now may still be the repeat of one that did.
        entry.Stored = await rows.FindAsync(_lease.MissionId, entry.BatchId, entry.Input);
    }

    /// <summary>The inputs that one transaction stores.</summary>
    private sealed class WriteGroup
    {
        public List<Entry> Entries { get; } = [];

        /// <summary>The size of the inputs, with one more for each, so that empty inputs count too.</summary>
        public long Items { get; private set; }

        public void Add(Entry entry)
        {
            Entries.Add(entry);
            Items += 1 + entry.Input.Size;
        }
    }

    /// <summary>An input on its way to storage. Its write fills in the outcome.</summary>
    private sealed record Entry(string BatchId, long Number, MissionInput Input)
    {
        /// <summary>Why the input cannot take effect, or null if it can.</summary>
        public string? Problem { get; set; }

        /// <summary>Whether this write added it to the journal.</summary>
        public bool IsNew { get; set; }

        /// <summary>What the journal holds under the batch id after the write, if anything.</summary>
        public StoredBatch? Stored { get; set; }
    }
}
