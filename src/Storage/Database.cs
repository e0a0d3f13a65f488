using System.Data.Common;

namespace Fleet.Storage;

/// <summary>
/// A SQL database, used one transaction at a time. The work never runs on the calling grain's scheduler, so it must not touch
/// the grain's state. Grains reach it through <see cref="RecordStore"/>.
/// </summary>
internal abstract class Database : IAsyncDisposable
{
    /// <summary>Runs work in a transaction that commits when the work returns, and rolls back when it throws.</summary>
    /// <exception cref="DbException">The database failed. Whether the transaction took effect is unknown.</exception>
    public abstract Task<T> WriteAsync<T>(Func<Sql, Task<T>> work);

    /// <summary>The same as <see cref="WriteAsync{T}"/>, for work that has no result.</summary>
    public Task WriteAsync(Func<Sql, Task> work) => WriteAsync<bool>(async sql =>
    {
        await work(sql);
        return true;
    });

    /// <summary>Runs work that only reads. All its queries see one consistent state.</summary>
    public abstract Task<T> ReadAsync<T>(Func<Sql, Task<T>> work);

    public abstract ValueTask DisposeAsync();
}
