namespace Fleet.Storage;

/// <summary>The state of a mission and all its participants just before a slot, as named parts.</summary>
internal sealed record Checkpoint(int Slot, IReadOnlyDictionary<string, byte[]> Parts)
{
    private const int PartsPerChunk = 256;
    private const int BytesPerChunk = 4 << 20;

    /// <summary>Reads the last whole checkpoint. Before the first, that is slot 0 with no parts.</summary>
    public static Task<Checkpoint> ReadAsync(Lease lease) =>
        lease.ReadAsync(transaction => transaction.Checkpoints.ReadAsync(lease.MissionId));

    /// <summary>
    /// Writes the parts in chunks of bounded size, one transaction each, so that other missions can write in between.
    /// The last transaction also writes the manifest. Until it commits, the previous checkpoint stays whole and in force.
    /// </summary>
    /// <param name="withManifest">More to write in that last transaction.</param>
    public async Task WriteAsync(Lease lease, Func<Transaction, Task>? withManifest = null)
    {
        var unwritten = new Queue<KeyValuePair<string, byte[]>>(Parts);
        do
        {
            var chunk = TakeChunk(unwritten);
            var isLast = unwritten.Count == 0;
            await lease.WriteAsync(async transaction =>
            {
                await transaction.Checkpoints.AddPartsAsync(lease.MissionId, lease.Epoch, Slot, chunk);
                if (isLast)
                {
                    await PutInForceAsync(transaction, lease, withManifest);
                }
            });
        }
        while (unwritten.Count > 0);
    }

    // Parts are never split, so the last part of a chunk may take it past the limit in bytes.
    private static List<KeyValuePair<string, byte[]>> TakeChunk(Queue<KeyValuePair<string, byte[]>> unwritten)
    {
        var chunk = new List<KeyValuePair<string, byte[]>>();
        var bytes = 0;
        while (unwritten.Count > 0 && chunk.Count < PartsPerChunk && bytes < BytesPerChunk)
        {
            var part = unwritten.Dequeue();
            chunk.Add(part);
            bytes += part.Value.Length;
        }

        return chunk;
    }

    private async Task PutInForceAsync(Transaction transaction, Lease lease, Func<Transaction, Task>? withManifest)
    {
        await transaction.Checkpoints.WriteManifestAsync(lease.MissionId, lease.Epoch, Slot);
        await transaction.Journal.TrimAsync(lease.MissionId, beforeSlot: Slot);
        if (withManifest is not null)
        {
            await withManifest(transaction);
        }
    }
}
