namespace Fleet.Storage.Rows;

/// <summary>
/// The table <c>checkpoint_parts</c>, inside one transaction, and the manifest. The manifest is the epoch and slot in a
/// mission's row that say which parts make its last whole checkpoint.
/// </summary>
internal sealed class CheckpointRows(Sql sql)
{
    /// <summary>Reads the checkpoint that the manifest names.</summary>
    public async Task<Checkpoint> ReadAsync(string missionId)
    {
        var (epoch, slot) = await sql.QuerySingleAsync(
            $"SELECT checkpoint_epoch, checkpoint_slot FROM missions WHERE id = {missionId}",
            row => (row.GetInt64(0), row.GetInt32(1)));
        var parts = await sql.QueryAsync(
            $"SELECT name, content FROM checkpoint_parts WHERE mission = {missionId} AND epoch = {epoch} AND slot = {slot}",
            row => (row.GetString(0), row.GetFieldValue<byte[]>(1)));
        return new Checkpoint(slot, parts.ToDictionary());
    }

    /// <summary>Stores some parts of a checkpoint. A part that is already stored stays as it is.</summary>
    public async Task AddPartsAsync(string missionId, long epoch, int slot, IEnumerable<KeyValuePair<string, byte[]>> parts)
    {
        foreach (var (name, content) in parts)
        {
            await sql.ExecuteAsync($"""
                INSERT INTO checkpoint_parts (mission, epoch, slot, name, content)
                VALUES ({missionId}, {epoch}, {slot}, {name}, {content})
                ON CONFLICT DO NOTHING
                """);
        }
    }

    /// <summary>Points the manifest at a checkpoint whose parts are all stored, and deletes those of every other.</summary>
    public async Task WriteManifestAsync(string missionId, long epoch, int slot)
    {
        await sql.ExecuteAsync(
            $"UPDATE missions SET checkpoint_epoch = {epoch}, checkpoint_slot = {slot} WHERE id = {missionId}");
        await sql.ExecuteAsync(
            $"DELETE FROM checkpoint_parts WHERE mission = {missionId} AND (epoch <> {epoch} OR slot <> {slot})");
    }

    public Task DeleteAllAsync(string missionId) => sql.ExecuteAsync($"DELETE FROM checkpoint_parts WHERE mission = {missionId}");
}
