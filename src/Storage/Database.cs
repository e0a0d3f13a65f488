using System.Data.Common;

namespace Fleet.Storage;

/// <summary>A SQL database, used one transaction at a time. The work never runs on the calling grain's scheduler.</summary>
internal abstract class Database : IAsyncDisposable
{
    /// <summary>Commits when the work returns, and rolls back when it throws.</summary>
    /// <exception cref="DbException">The database failed. Whether the transaction took effect is unknown.</exception>
    public abstract Task<T> WriteAsync<T>(Func<Sql, Task<T>> work);

    /// <summary>The work sees one consistent state.</summary>
    public abstract Task<T> ReadAsync<T>(Func<Sql, Task<T>> work);

    public abstract ValueTask DisposeAsync();
}
