using System.Data;
using System.Data.Common;
using Npgsql;

namespace Fleet.Storage.Databases;

/// <summary>PostgreSQL, which holds a cluster's missions and its membership.</summary>
internal sealed class PostgresDatabase(NpgsqlDataSource source, string connectionString) : Database
{
    // Any number will do, as long as every process that migrates takes the same lock.
    private const long MigrationLock = 0x466C656574;

    /// <summary>Npgsql's connection string for this database, with Fleet's defaults filled in.</summary>
    public string ConnectionString => connectionString;

    /// <summary>Connects, and creates or migrates the tables.</summary>
    /// <param name="connection">Npgsql's <c>Host=…;Database=…</c>, or a <c>postgresql://</c> URL.</param>
    /// <exception cref="IOException">The failure may pass, so it is worth trying again.</exception>
    /// <exception cref="UnusableDatabaseException">Trying again will not help.</exception>
    public static async Task<PostgresDatabase> OpenAsync(string connection)
    {
        var settings = PostgresSettings.Parse(connection);
        var database = new PostgresDatabase(NpgsqlDataSource.Create(settings), settings.ConnectionString);
        try
        {
            await database.WriteAsync(MigrateAsync);
            return database;
        }
        catch (Exception failure) when (failure is DbException or UnusableDatabaseException)
        {
            await database.DisposeAsync();
            var message = $"PostgreSQL at {settings.Host}:{settings.Port}: {failure.Message}";
            if (failure is DbException { IsTransient: true })
            {
                throw new IOException(message);
            }

            throw new UnusableDatabaseException(message);
        }
    }

    public override Task<T> ReadAsync<T>(Func<Sql, Task<T>> work) => RunAsync(work, IsolationLevel.RepeatableRead);

    public override Task<T> WriteAsync<T>(Func<Sql, Task<T>> work) => RunAsync(work, IsolationLevel.ReadCommitted);

    public override ValueTask DisposeAsync() => source.DisposeAsync();

    private static async Task MigrateAsync(Sql sql)
    {
        await sql.ExecuteAsync($"SELECT pg_advisory_xact_lock({MigrationLock})");
        await Schema.MigrateAsync(sql);
        await sql.RunScriptAsync(Schema.ReadScript("membership"));
    }

    private Task<T> RunAsync<T>(Func<Sql, Task<T>> work, IsolationLevel isolation) => Task.Run(async () =>
    {
        await using var connection = await source.OpenConnectionAsync();
        await using var transaction = await connection.BeginTransactionAsync(isolation);
        var result = await work(new Sql(transaction));
        await transaction.CommitAsync();
        return result;
    });
}
