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

    private const int MostPerCommit = 128;

    private readonly SqliteConnection _connection;
    private readonly FileStream? _folderLock;
    private readonly BlockingCollection<Job> _jobs = [];
    private readonly Task _worker;

    private SqliteDatabase(string path, FileStream? folderLock)
    {
        _folderLock = folderLock;
        _connection = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = path, Pooling = false, DefaultTimeout = 2 }.ToString());
        _worker = Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>
    /// A database that stays in memory while it is small, spills to a nameless file, and ends with the process.
    /// </summary>
    public static Task<SqliteDatabase> TemporaryAsync() => new SqliteDatabase("", null).OpenAsync("");

    /// <summary>Opens or makes the database in a folder, which no other process may use meanwhile.</summary>
    public static Task<SqliteDatabase> InFolderAsync(string folder) =>
        new SqliteDatabase(Path.Combine(folder, FileName), Lock(folder))
            .OpenAsync("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;");

    public override Task<T> ReadAsync<T>(Func<Sql, Task<T>> work) => Enqueue(work, writes: false);

    public override Task<T> WriteAsync<T>(Func<Sql, Task<T>> work) => Enqueue(work, writes: true);

    public override async ValueTask DisposeAsync()
    {
        _jobs.CompleteAdding();
        await _worker;
        _connection.Dispose();
        _folderLock?.Dispose();
    }

    // The system drops the lock when the process ends, however it does.
    private static FileStream Lock(string folder)
    {
        try
        {
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(folder)
                : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UnusableDatabaseException($"{folder}: expected a folder that can be written to. {failure.Message}");
        }

        var path = Path.Combine(folder, "fleet.lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new UnusableDatabaseException(failure is IOException && File.Exists(path)
                ? $"{folder}: this data folder is in use by another Fleet process. Stop that one, or give another --data."
                : $"{folder}: expected a folder that can be written to. {failure.Message}");
        }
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

    private async Task<T> Enqueue<T>(Func<Sql, Task<T>> work, bool writes)
    {
        var result = default(T)!;
        var job = new Job(async sql => result = await work(sql), writes);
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
    }

    private void Work()
    {
        foreach (var first in _jobs.GetConsumingEnumerable())
        {
            List<Job> batch = [first];
            while (batch.Count < MostPerCommit && _jobs.TryTake(out var next))
            {
                batch.Add(next);
            }

            // Reads go first and apart: they need not wait for the disk, and must not fail because a write does.
            Run([.. batch.Where(job => !job.Writes)], writes: false);
            Run([.. batch.Where(job => job.Writes)], writes: true);
        }
    }

    private void Run(List<Job> batch, bool writes)
    {
        try
        {
            if (batch.Count > 0)
            {
                using var transaction = _connection.BeginTransaction(deferred: !writes);
                batch.ForEach(job => Run(job, transaction));
                transaction.Commit();
                batch.ForEach(job => job.Committed.TrySetResult());
            }
        }
        catch (Exception failure)
        {
            // After a full disk SQLite has rolled back by itself, and the provider then complains of that instead.
            var cause = failure as SqliteException ?? new SqliteException(failure.Message, 0);
            batch.ForEach(job => job.Committed.TrySetException(cause));
        }
    }

    private static void Run(Job job, SqliteTransaction transaction)
    {
        transaction.Save("job");
        try
        {
            // SQLite's commands are synchronous, so this has finished by the time it returns.
            job.Work(new Sql(transaction)).GetAwaiter().GetResult();
        }
        catch (Exception failure)
        {
            job.Committed.SetException(failure);
            transaction.Rollback("job");
        }

        transaction.Release("job");
    }

    private sealed record Job(Func<Sql, Task> Work, bool Writes)
    {
        public TaskCompletionSource Committed { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
