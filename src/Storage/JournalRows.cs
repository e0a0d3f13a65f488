using System.Buffers.Binary;
using System.Security.Cryptography;
using Fleet.Contracts;

namespace Fleet.Storage;

/// <summary>
/// The journal's rows. Once a checkpoint has passed an input, only its id stays, so that a retry still counts once.
/// </summary>
internal static class JournalRows
{
    private const int RememberedBatches = 100_000;

    /// <returns>False if the mission already has a batch with that id.</returns>
    public static async Task<bool> AddAsync(Sql sql, string id, long number, string batchId, int slot, byte[] input) =>
        await sql.ExecuteAsync($"""
        INSERT INTO journal (mission, number, batch, slot, input_hash, input)
        VALUES ({id}, {number}, {batchId}, {slot}, {Hash(input)}, {input})
        ON CONFLICT (mission, batch) DO NOTHING
        """) > 0;

    public static async Task<StoredBatch?> FindAsync(Sql sql, string id, string batchId, byte[] input) => (await sql.QueryAsync(
        $"SELECT slot, input_hash FROM journal WHERE mission = {id} AND batch = {batchId}",
        row => new StoredBatch(row.GetInt32(0), IsSame: row.GetInt64(1) == Hash(input)))).SingleOrDefault();

    public static async Task TrimAsync(Sql sql, string id, int beforeSlot)
    {
        await sql.ExecuteAsync(
            $"UPDATE journal SET input = NULL WHERE mission = {id} AND input IS NOT NULL AND slot < {beforeSlot}");
        await sql.ExecuteAsync($"""
            DELETE FROM journal WHERE mission = {id} AND input IS NULL
            AND number <= (SELECT MAX(number) FROM journal WHERE mission = {id}) - {RememberedBatches}
            """);
    }

    private static long Hash(byte[] input) => BinaryPrimitives.ReadInt64LittleEndian(SHA256.HashData(input));
}

/// <summary>A batch that is in the journal under some id.</summary>
internal sealed record StoredBatch(int Slot, bool IsSame)
{
    /// <summary>Acknowledging a different batch under a used id would lose it.</summary>
    public int Acknowledged =>
        IsSame ? Slot : throw new RefusedException(Refusal.Conflict, "That batch id was used for a different batch.");
}
