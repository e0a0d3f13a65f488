namespace Fleet.Storage;

/// <summary>One epoch's right to write a mission's records. The epoch is the mission's ETag.</summary>
internal sealed class Lease(Database database, string missionId, long epoch)
{
    public string MissionId => missionId;

    public long Epoch => epoch;

    public Task<T> ReadAsync<T>(Func<Sql, Task<T>> work) => database.ReadAsync(work);

    /// <exception cref="SupersededException">A later epoch has begun. Nothing was written.</exception>
    public Task WriteAsync(Func<Sql, Task> work) => database.WriteAsync(async sql =>
    {
        // An update rather than a query, so that the row stays locked until the commit.
        if (await sql.ExecuteAsync($"UPDATE missions SET epoch = epoch WHERE id = {missionId} AND epoch = {epoch}") == 0)
        {
            throw new SupersededException();
        }

        await work(sql);
        return true;
    });
}

/// <summary>This activation no longer runs the mission: another has claimed it, or it has been stopped.</summary>
internal sealed class SupersededException() : Exception("A later epoch of the mission has begun.");
