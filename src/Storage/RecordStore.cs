namespace Fleet.Storage;

/// <summary>
/// Runs transactions in terms of records rather than SQL. The guarantees are those of <see cref="Database"/>: in particular,
/// the work runs off the calling grain's scheduler.
/// </summary>
internal sealed class RecordStore(Database database, RecordCodec codec)
{
    /// <summary>Runs work that only reads. All its queries see one consistent state.</summary>
    public Task<T> ReadAsync<T>(Func<Transaction, Task<T>> work) => database.ReadAsync(sql => work(new Transaction(sql, codec)));

    /// <summary>Runs work in a transaction that commits when the work returns, and rolls back when it throws.</summary>
    public Task<T> WriteAsync<T>(Func<Transaction, Task<T>> work) =>
        database.WriteAsync(sql => work(new Transaction(sql, codec)));

    /// <summary>The same as <see cref="WriteAsync{T}"/>, for work that has no result.</summary>
    public Task WriteAsync(Func<Transaction, Task> work) => database.WriteAsync(sql => work(new Transaction(sql, codec)));
}
