using System.Collections.Concurrent;
using Microsoft.Data.Sqlite;

namespace Fleet.Storage.Databases;

/// <summary>
/// SQLite, through one connection on its own thread. Transactions that arrive together become savepoints of one commit,
/// so that they share one wait for the disk.
/// </summary>
internal sealed class SqliteDatabase : Database
{
    public const string FileName = "fleet.db";

    private const int MaxJobsPerCommit = 128;
    private const int BusyTimeoutS = 2;
    private const string Savepoint = "job";

    private readonly SqliteConnection _connection;
    private readonly FileStream? _folderLock;
    private readonly BlockingCollection<Job> _jobs = [];
    private readonly Task _worker;

    private SqliteDatabase(string path, FileStream? folderLock)
    {
        var settings = new SqliteConnectionStringBuilder { DataSource = path, Pooling = false, DefaultTimeout = BusyTimeoutS };
        _folderLock = folderLock;
        _connection = new SqliteConnection(settings.ToString());
        _worker = Task.Factory.StartNew(RunJobs, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>
    /// Creates a database that stays in memory while it is small, spills to a nameless file, and ends with the process.
    /// </summary>
    public static Task<SqliteDatabase> TemporaryAsync() => new SqliteDatabase(path: "", folderLock: null).OpenAsync(pragmas: "");

    /// <summary>Opens or creates the database in a folder, which no other process may use meanwhile.</summary>
    /// <exception cref="UnusableDatabaseException">The folder or the database in it cannot be used.</exception>
    public static Task<SqliteDatabase> InFolderAsync(string folder)
    {
        var database = new SqliteDatabase(Path.Combine(folder, FileName), DataFolder.Lock(folder));
        return database.OpenAsync("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;");
    }

    public override Task<T> ReadAsync<T>(Func<Sql, Task<T>> work) => EnqueueAsync(work, writes: false);

    public override Task<T> WriteAsync<T>(Func<Sql, Task<T>> work) => EnqueueAsync(work, writes: true);

    /// <summary>Finishes the transactions that are waiting, and then closes the database.</summary>
    public override async ValueTask DisposeAsync()
    {
        _jobs.CompleteAdding();
        await _worker;
        _connection.Dispose();
        _folderLock?.Dispose();
    }

    private async Task<SqliteDatabase> OpenAsync(string pragmas)
    {
        try
        {
            _connection.Open();
            using var command = new SqliteCommand($"{pragmas} PRAGMA foreign_keys = ON;", _connection);
            command.ExecuteNonQuery();
            await WriteAsync(Schema.MigrateAsync);
            return this;
        }
        catch (Exception failure) when (failure is SqliteException or UnusableDatabaseException)
        {
            var path = _connection.DataSource;
            await DisposeAsync();
            throw new UnusableDatabaseException($"{path}: {failure.Message}");
        }
    }

    private async Task<T> EnqueueAsync<T>(Func<Sql, Task<T>> work, bool writes)
    {
        var result = default(T)!;
        var job = new Job(KeepResultAsync, writes);
        try
        {
            _jobs.Add(job);
        }
        catch (InvalidOperationException)
        {
            throw new SqliteException("The database is closed.", 0);
        }

        await job.Committed.Task.ConfigureAwait(false);
        return result;

        async Task KeepResultAsync(Sql sql)
        {
            result = await work(sql);
        }
    }

    // The worker thread's loop. It ends when the database is disposed.
    private void RunJobs()
    {
        foreach (var first in _jobs.GetConsumingEnumerable())
        {
            List<Job> batch = [first];
            while (batch.Count < MaxJobsPerCommit && _jobs.TryTake(out var next))
            {
                batch.Add(next);
            }

            // Reads go first and apart: they need not wait for the disk, and must not fail because a write does.
            RunInOneTransaction([.. batch.Where(job => !job.Writes)], writes: false);
            RunInOneTransaction([.. batch.Where(job => job.Writes)], writes: true);
        }
    }

    private void RunInOneTransaction(List<Job> batch, bool writes)
    {
        if (batch.Count == 0)
        {
            return;
        }

        try
        {
            using var transaction = _connection.BeginTransaction(deferred: !writes);
            foreach (var job in batch)
            {
                RunInSavepoint(job, transaction);
            }

            transaction.Commit();
            foreach (var job in batch)
            {
                job.Committed.TrySetResult();
            }
        }
        catch (Exception failure)
        {
            // After a full disk SQLite has rolled back by itself, and the provider then complains of that instead.
            var cause = failure as SqliteException ?? new SqliteException(failure.Message, 0);
            foreach (var job in batch)
            {
                job.Committed.TrySetException(cause);
            }
        }
    }

    // A job that throws is rolled back alone, and its caller gets the exception at once.
    private static void RunInSavepoint(Job job, SqliteTransaction transaction)
    {
        transaction.Save(Savepoint);
        try
        {
            // SQLite's commands are synchronous, so this has finished by the time it returns.
            job.Work(new Sql(transaction)).GetAwaiter().GetResult();
        }
        catch (Exception failure)
        {
            job.Committed.SetException(failure);
            transaction.Rollback(Savepoint);
        }

        transaction.Release(Savepoint);
    }

    /// <summary>One caller's transaction, as it waits for the worker thread.</summary>
    private sealed record Job(Func<Sql, Task> Work, bool Writes)
    {
        public TaskCompletionSource Committed { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
