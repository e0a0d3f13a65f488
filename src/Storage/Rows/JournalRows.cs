using System.Buffers.Binary;
using System.Security.Cryptography;
using Fleet.Planning.Missions;

namespace Fleet.Storage.Rows;

/// <summary>What the journal holds under a batch id.</summary>
/// <param name="Slot">The slot at whose start the stored input takes effect.</param>
/// <param name="IsSame">Whether the stored input is the one that the caller has.</param>
internal sealed record StoredBatch(int Slot, bool IsSame);

/// <summary>
/// The table <c>journal</c>, inside one transaction. Once a checkpoint has passed an input, only its id, slot and hash stay,
/// so that a retry still counts once.
/// </summary>
internal sealed class JournalRows(Sql sql, RecordCodec codec)
{
    private const int RememberedBatches = 100_000;

    /// <param name="number">The input's place in the order of arrival.</param>
    /// <returns>False if the mission already has a batch with that id.</returns>
    public async Task<bool> TryAddAsync(string missionId, long number, string batchId, int slot, MissionInput input)
    {
        var encoded = codec.Encode(input);
        var added = await sql.ExecuteAsync($"""
            INSERT INTO journal (mission, number, batch, slot, input_hash, input)
            VALUES ({missionId}, {number}, {batchId}, {slot}, {Hash(encoded)}, {encoded})
            ON CONFLICT (mission, batch) DO NOTHING
            """);
        return added > 0;
    }

    /// <summary>Looks up a batch id, and compares what was stored under it with <paramref name="input"/>.</summary>
    /// <returns>Null if the id was never journalled, or is no longer remembered.</returns>
    public Task<StoredBatch?> FindAsync(string missionId, string batchId, MissionInput input) => sql.QuerySingleOrDefaultAsync(
        $"SELECT slot, input_hash FROM journal WHERE mission = {missionId} AND batch = {batchId}",
        row => new StoredBatch(row.GetInt32(0), IsSame: row.GetInt64(1) == Hash(codec.Encode(input))));

    /// <summary>Lists the inputs for <paramref name="fromSlot"/> and later slots, in order of arrival.</summary>
    public Task<List<ScheduledInput>> ListAsync(string missionId, int fromSlot) => sql.QueryAsync(
        $"""
        SELECT slot, input FROM journal WHERE mission = {missionId} AND slot >= {fromSlot} AND input IS NOT NULL
        ORDER BY number
        """,
        row => new ScheduledInput(row.GetInt32(0), row.GetRecord<MissionInput>(1, codec)));

    /// <returns>The highest number in the mission's journal, or 0 if it is empty.</returns>
    public Task<long> GetLastNumberAsync(string missionId) =>
        sql.QuerySingleAsync($"SELECT COALESCE(MAX(number), 0) FROM journal WHERE mission = {missionId}", row => row.GetInt64(0));

    /// <summary>Drops the inputs of earlier slots. Their ids stay while they are among the mission's most recent.</summary>
    public async Task TrimAsync(string missionId, int beforeSlot)
    {
        await sql.ExecuteAsync(
            $"UPDATE journal SET input = NULL WHERE mission = {missionId} AND input IS NOT NULL AND slot < {beforeSlot}");
        await sql.ExecuteAsync($"""
            DELETE FROM journal WHERE mission = {missionId} AND input IS NULL
            AND number <= (SELECT MAX(number) FROM journal WHERE mission = {missionId}) - {RememberedBatches}
            """);
    }

    private static long Hash(byte[] encoded) => BinaryPrimitives.ReadInt64LittleEndian(SHA256.HashData(encoded));
}
