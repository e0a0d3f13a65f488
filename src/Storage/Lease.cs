namespace Fleet.Storage;

/// <summary>One epoch's right to write a mission's records. The epoch is the mission's ETag.</summary>
internal sealed class Lease(RecordStore store, string missionId, long epoch)
{
    public string MissionId => missionId;

    public long Epoch => epoch;

    /// <summary>Runs work that only reads. It does not check the epoch.</summary>
    public Task<T> ReadAsync<T>(Func<Transaction, Task<T>> work) => store.ReadAsync(work);

    /// <summary>Locks the mission's row and runs the work in the same transaction, if this epoch is still the latest.</summary>
    /// <exception cref="SupersededException">A later epoch has begun. Nothing was written.</exception>
    public Task WriteAsync(Func<Transaction, Task> work) => store.WriteAsync(async transaction =>
    {
        if (!await transaction.Missions.TryLockAtEpochAsync(missionId, epoch))
        {
            throw new SupersededException();
        }

        await work(transaction);
    });
}

/// <summary>This activation no longer runs the mission: another has claimed it, or it has been stopped.</summary>
internal sealed class SupersededException() : Exception("A later epoch of the mission has begun.");
