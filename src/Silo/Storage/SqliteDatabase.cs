using Fleet.Grains.Storage;
using Microsoft.Data.Sqlite;

namespace Fleet.Silo.Storage;

/// <summary>SQLite, through one connection that transactions take in turn.</summary>
internal sealed class SqliteDatabase : Database, IDisposable
{
    private readonly SqliteConnection _connection;
    private readonly SemaphoreSlim _turn = new(1);

    private SqliteDatabase(string dataSource)
    {
        _connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = dataSource, Pooling = false }.ToString());
        _connection.Open();
        using var schema = new StreamReader(typeof(SqliteDatabase).Assembly.GetManifestResourceStream("schema-1.sql")!);
        using var command = new SqliteCommand(schema.ReadToEnd(), _connection);
        command.ExecuteNonQuery();
    }

    /// <summary>A database that stays in memory while it is small, spills to a nameless file, and ends with the process.</summary>
    public static SqliteDatabase Temporary() => new("");

    public override Task<T> ReadAsync<T>(Func<Sql, Task<T>> work) => WriteAsync(work);

    public override Task<T> WriteAsync<T>(Func<Sql, Task<T>> work) => Task.Run(async () =>
    {
        await _turn.WaitAsync();
        try
        {
            using var transaction = _connection.BeginTransaction();
            var result = await work(new Sql(transaction));
            transaction.Commit();
            return result;
        }
        finally
        {
            _turn.Release();
        }
    });

    public void Dispose()
    {
        _turn.Wait();
        _connection.Dispose();
        _turn.Release();
    }
}
