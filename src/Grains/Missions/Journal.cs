using Fleet.Contracts;
using Fleet.Planning.Missions;
using Fleet.Storage;

namespace Fleet.Grains.Missions;

/// <summary>
/// One epoch's outside inputs. Each is stored before it is acknowledged, for the next slot that has not begun when its write
/// does. That slot waits for the write, so what the mission applied is always what a recovery will read.
/// </summary>
internal sealed class Journal
{
    // The first bounds memory. The second keeps a write, and so a slot's wait for it, short under overload.
    private const int MostWaitingItems = 2_000_000;
    private const int MostGatheredItems = 100_000;

    private readonly Lease _lease;
    private readonly RecordCodec _codec;
    private readonly Func<MissionInput, int, string?> _problem;
    private readonly Queue<ScheduledInput> _unapplied;
    private readonly TaskCompletionSource _broken = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _nextNumber, _waitingItems;
    private int _openSlot;
    private Batch? _gathering;
    private Task _written = Task.CompletedTask, _writing = Task.CompletedTask;

    private Journal(Lease lease, RecordCodec codec, Func<MissionInput, int, string?> problem, List<ScheduledInput> unapplied,
        long nextNumber, int slot)
    {
        (_lease, _codec, _problem, _unapplied, _nextNumber) = (lease, codec, problem, new(unapplied), nextNumber);
        _waitingItems = unapplied.Sum(scripted => (long)scripted.Input.Size);
        _openSlot = LastReplayedSlot = unapplied.Count > 0 ? unapplied[^1].Slot : slot;
    }

    /// <summary>The slots before this one were played before the recovery, and need not wait for the clock again.</summary>
    public int LastReplayedSlot { get; }

    /// <summary>Fails when a write does, and otherwise never completes.</summary>
    public Task Broken => _broken.Task;

    /// <summary>Reads the inputs from a checkpoint's slot on.</summary>
    /// <param name="problem">Says why a new input cannot take effect at a slot, or gives null.</param>
    public static Task<Journal> OpenAsync(Lease lease, RecordCodec codec, int slot, Func<MissionInput, int, string?> problem) =>
        lease.ReadAsync(async sql =>
    {
        var unapplied = await sql.QueryAsync(
            $"SELECT slot, input FROM journal WHERE mission = {lease.MissionId} AND slot >= {slot} AND input IS NOT NULL ORDER BY number",
            row => new ScheduledInput(row.GetInt32(0), codec.Decode<MissionInput>(row.GetFieldValue<byte[]>(1))));
        var last = await sql.QueryAsync(
            $"SELECT COALESCE(MAX(number), 0) FROM journal WHERE mission = {lease.MissionId}", row => row.GetInt64(0));
        return new Journal(lease, codec, problem, unapplied, last[0] + 1, slot);
    });

    /// <returns>The slot of the input, or of the earlier one with the same id.</returns>
    public async Task<int> AppendAsync(string batchId, MissionInput input)
    {
        if (_waitingItems > MostWaitingItems || _gathering?.Items > MostGatheredItems)
        {
            throw new RefusedException(
                Refusal.Busy, "The mission has more inputs waiting than it can hold. Send the batch again.");
        }

        _waitingItems += input.Size;
        var entry = new Entry(batchId, _nextNumber++, input);

        // Inputs that arrive during one write share the next.
        if (_gathering is null)
        {
            _written = WriteAfterAsync(_written, _gathering = []);
        }

        _gathering.Add(entry);
        _gathering.Items += 1 + input.Size;
        await _written;
        _waitingItems -= entry.IsNew ? 0 : input.Size;
        return entry.Stored?.Acknowledged ?? throw new RefusedException(Refusal.Conflict, entry.Problem!);
    }

    /// <summary>Begins a slot, and adds its inputs to a list. Whatever arrives from now on belongs to a later one.</summary>
    public async ValueTask TakeAsync(int slot, List<MissionInput> inputs)
    {
        _openSlot = Math.Max(_openSlot, slot + 1);
        await _writing;
        while (_unapplied.TryPeek(out var next) && next.Slot == slot)
        {
            inputs.Add(_unapplied.Dequeue().Input);
            _waitingItems -= next.Input.Size;
        }
    }

    // A failed write may have been stored, so it fails every later one too, and the mission recovers to find out.
    private async Task WriteAfterAsync(Task earlier, Batch batch)
    {
        await Task.Yield();
        await earlier;
        _gathering = null;
        await (_writing = WriteAsync(batch, _openSlot));
    }

    private async Task WriteAsync(Batch batch, int slot)
    {
        try
        {
            batch.ForEach(entry => entry.Problem = _problem(entry.Input, slot));
            await _lease.WriteAsync(async sql =>
            {
                foreach (var entry in batch)
                {
                    await WriteAsync(sql, entry, slot);
                }
            });
        }
        catch (Exception fault)
        {
            _broken.SetException(fault);
            throw;
        }

        batch.Where(entry => entry.IsNew).ToList().ForEach(entry => _unapplied.Enqueue(new ScheduledInput(slot, entry.Input)));
    }

    private async Task WriteAsync(Sql sql, Entry entry, int slot)
    {
        var (id, input) = (_lease.MissionId, _codec.Encode(entry.Input));
        entry.IsNew = entry.Problem is null && await JournalRows.AddAsync(sql, id, entry.Number, entry.BatchId, slot, input);
        entry.Stored = entry.IsNew
            ? new StoredBatch(slot, IsSame: true)
            : await JournalRows.FindAsync(sql, id, entry.BatchId, input);
    }

    private sealed class Batch : List<Entry>
    {
        public long Items { get; set; }
    }

    private sealed record Entry(string BatchId, long Number, MissionInput Input)
    {
        public string? Problem { get; set; }

        public bool IsNew { get; set; }

        public StoredBatch? Stored { get; set; }
    }
}
