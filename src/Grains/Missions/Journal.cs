using Fleet.Contracts;
using Fleet.Grains.Storage;
using Fleet.Planning.Missions;

namespace Fleet.Grains.Missions;

/// <summary>
/// One epoch's outside inputs. Each is given the next slot that has not begun, and is stored before it is acknowledged.
/// That slot waits for the write, so what the mission applied is always what a recovery will read.
/// </summary>
internal sealed class Journal
{
    private readonly Lease _lease;
    private readonly RecordCodec _codec;
    private readonly Mission _mission;
    private readonly Queue<ScriptedInput> _unapplied;
    private readonly TaskCompletionSource _broken = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _nextNumber;
    private int _openSlot;
    private Batch? _gathering;
    private Task _written = Task.CompletedTask;

    private Journal(Lease lease, RecordCodec codec, Mission mission, List<ScriptedInput> unapplied, long nextNumber, int slot)
    {
        (_lease, _codec, _mission, _unapplied, _nextNumber) = (lease, codec, mission, new(unapplied), nextNumber);
        _openSlot = LastReplayedSlot = unapplied.Count > 0 ? unapplied[^1].Slot : slot;
    }

    /// <summary>The slots before this one were played before the recovery, and need not wait for the clock again.</summary>
    public int LastReplayedSlot { get; }

    /// <summary>Fails when a write does, and otherwise never completes.</summary>
    public Task Broken => _broken.Task;

    /// <summary>Reads the inputs from a checkpoint's slot on.</summary>
    public static Task<Journal> OpenAsync(Lease lease, RecordCodec codec, Mission mission, int slot) => lease.ReadAsync(async sql =>
    {
        var unapplied = await sql.QueryAsync(
            $"SELECT slot, input FROM journal WHERE mission = {lease.MissionId} AND slot >= {slot} AND input IS NOT NULL ORDER BY number",
            row => new ScriptedInput(row.GetInt32(0), codec.Decode<MissionInput>(row.GetFieldValue<byte[]>(1))));
        var last = await sql.QueryAsync($"SELECT COALESCE(MAX(number), 0) FROM journal WHERE mission = {lease.MissionId}", row => row.GetInt64(0));
        return new Journal(lease, codec, mission, unapplied, last[0] + 1, slot);
    });

    /// <returns>The slot of the input, or of the earlier one with the same id.</returns>
    public async Task<int> AppendAsync(string batchId, MissionInput input)
    {
        var entry = new Entry(batchId, _nextNumber++, new ScriptedInput(_openSlot, input), input.ProblemIn(_mission, _openSlot));

        // Inputs that arrive during one write share the next.
        if (_gathering is null)
        {
            _written = WriteAfterAsync(_written, _gathering = []);
        }

        _gathering.Add(entry);
        await _written;
        return entry.StoredSlot ?? throw new RefusedException(Refusal.Invalid, entry.Problem!);
    }

    /// <summary>Begins a slot, and adds its inputs to a list. Whatever arrives from now on belongs to a later one.</summary>
    public async ValueTask TakeAsync(int slot, List<MissionInput> inputs)
    {
        _openSlot = Math.Max(_openSlot, slot + 1);
        await _written;
        while (_unapplied.TryPeek(out var next) && next.Slot == slot)
        {
            inputs.Add(_unapplied.Dequeue().Input);
        }
    }

    // A failed write may have been stored, so it fails every later one too, and the mission recovers to find out.
    private async Task WriteAfterAsync(Task earlier, Batch batch)
    {
        await Task.Yield();
        await earlier;
        _gathering = null;
        try
        {
            await _lease.WriteAsync(async sql =>
            {
                foreach (var entry in batch)
                {
                    await WriteAsync(sql, entry);
                }
            });
        }
        catch (Exception fault)
        {
            _broken.SetException(fault);
            throw;
        }

        batch.Where(entry => entry.IsNew).ToList().ForEach(entry => _unapplied.Enqueue(entry.Scripted));
    }

    private async Task WriteAsync(Sql sql, Entry entry)
    {
        var (id, (slot, input)) = (_lease.MissionId, entry.Scripted);
        entry.IsNew = entry.Problem is null && await sql.ExecuteAsync($"""
            INSERT INTO journal (mission, number, batch, slot, input) VALUES ({id}, {entry.Number}, {entry.BatchId}, {slot}, {_codec.Encode(input)})
            ON CONFLICT (mission, batch) DO NOTHING
            """) > 0;
        entry.StoredSlot = entry.IsNew
            ? slot
            : (await sql.QueryAsync($"SELECT slot FROM journal WHERE mission = {id} AND batch = {entry.BatchId}", row => (int?)row.GetInt32(0)))
                .SingleOrDefault();
    }

    private sealed class Batch : List<Entry>;

    private sealed record Entry(string BatchId, long Number, ScriptedInput Scripted, string? Problem)
    {
        public bool IsNew { get; set; }

        public int? StoredSlot { get; set; }
    }
}
