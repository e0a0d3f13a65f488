namespace Fleet.Storage;

/// <summary>The state of a mission and all its participants just before a slot, as named parts.</summary>
internal sealed record Checkpoint(int Slot, IReadOnlyDictionary<string, byte[]> Parts)
{
    private const int PartsPerWrite = 256;
    private const int BytesPerWrite = 4 << 20;

    /// <summary>The last whole checkpoint. Before the first, that is slot 0 with no parts.</summary>
    public static Task<Checkpoint> ReadAsync(Lease lease) => lease.ReadAsync(async sql =>
    {
        var (epoch, slot) = (await sql.QueryAsync(
            $"SELECT checkpoint_epoch, checkpoint_slot FROM missions WHERE id = {lease.MissionId}", row =>
                (row.GetInt64(0), row.GetInt32(1)))).Single();
        var parts = await sql.QueryAsync(
            $"SELECT name, content FROM checkpoint_parts WHERE mission = {lease.MissionId} AND epoch = {epoch} AND slot = {slot}",
            row => (row.GetString(0), row.GetFieldValue<byte[]>(1)));
        return new Checkpoint(slot, parts.ToDictionary());
    });

    /// <summary>
    /// Writes the parts in transactions of bounded size, so that other missions' writes get a turn. The last one also
    /// points the mission at them: until it commits, the checkpoint before stays whole and in force.
    /// </summary>
    /// <param name="withManifest">More to write in that last transaction.</param>
    public async Task WriteAsync(Lease lease, Func<Sql, Task>? withManifest = null)
    {
        var waiting = new Queue<KeyValuePair<string, byte[]>>(Parts);
        do
        {
            var chunk = new List<KeyValuePair<string, byte[]>>();
            for (var bytes = 0; waiting.Count > 0 && chunk.Count < PartsPerWrite
                && bytes < BytesPerWrite; bytes += chunk[^1].Value.Length)
            {
                chunk.Add(waiting.Dequeue());
            }

            var isLast = waiting.Count == 0;
            await lease.WriteAsync(async sql =>
            {
                await WriteChunkAsync(sql, lease, chunk, isLast);
                await (isLast && withManifest is not null ? withManifest(sql) : Task.CompletedTask);
            });
        }
        while (waiting.Count > 0);
    }

    private async Task WriteChunkAsync(Sql sql, Lease lease, List<KeyValuePair<string, byte[]>> chunk, bool isLast)
    {
        var (id, epoch) = (lease.MissionId, lease.Epoch);
        foreach (var (name, content) in chunk)
        {
            await sql.ExecuteAsync($"""
                INSERT INTO checkpoint_parts (mission, epoch, slot, name, content) VALUES ({id}, {epoch}, {Slot}, {name}, {content})
                ON CONFLICT DO NOTHING
                """);
        }

        if (isLast)
        {
            await sql.ExecuteAsync($"UPDATE missions SET checkpoint_epoch = {epoch}, checkpoint_slot = {Slot} WHERE id = {id}");
            await sql.ExecuteAsync($"DELETE FROM checkpoint_parts WHERE mission = {id} AND (epoch <> {epoch} OR slot <> {Slot})");
            await JournalRows.TrimAsync(sql, id, Slot);
        }
    }
}
