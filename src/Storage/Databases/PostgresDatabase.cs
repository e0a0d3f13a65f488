using System.Data;
using System.Data.Common;
using Npgsql;

namespace Fleet.Storage.Databases;

/// <summary>PostgreSQL, which holds a cluster's missions and its membership.</summary>
internal sealed class PostgresDatabase(NpgsqlDataSource source, string connectionString) : Database
{
    // Any number will do, as long as every process that migrates takes the same lock.
    private const long MigrationLock = 0x466C656574;

    /// <summary>With Fleet's defaults filled in.</summary>
    public string ConnectionString => connectionString;

    /// <param name="connection">Npgsql's <c>Host=…;Database=…</c>, or a <c>postgresql://</c> URL.</param>
    public static async Task<PostgresDatabase> OpenAsync(string connection)
    {
        var settings = Settings(connection);
        var database = new PostgresDatabase(NpgsqlDataSource.Create(settings), settings.ConnectionString);
        try
        {
            await database.WriteAsync(async sql =>
            {
                await sql.ExecuteAsync($"SELECT pg_advisory_xact_lock({MigrationLock})");
                var found = await Schema.MigrateAsync(sql);
                await sql.RunScriptAsync(Schema.Script("membership"));
                return found;
            });
            return database;
        }
        catch (Exception failure) when (failure is DbException or UnusableDatabaseException)
        {
            await database.DisposeAsync();
            var message = $"PostgreSQL at {settings.Host}:{settings.Port}: {failure.Message}";
            throw failure is DbException { IsTransient: true }
                ? new IOException(message)
                : new UnusableDatabaseException(message);
        }
    }

    public override Task<T> ReadAsync<T>(Func<Sql, Task<T>> work) => RunAsync(work, IsolationLevel.RepeatableRead);

    public override Task<T> WriteAsync<T>(Func<Sql, Task<T>> work) => RunAsync(work, IsolationLevel.ReadCommitted);

    public override ValueTask DisposeAsync() => source.DisposeAsync();

    private static NpgsqlConnectionStringBuilder Settings(string connection)
    {
        try
        {
            var settings =
                new NpgsqlConnectionStringBuilder
                {
                    MaxPoolSize = 16,
                    Timeout = 5,
                    MaxAutoPrepare = 100,
                    GssEncryptionMode = GssEncryptionMode.Disable,
                };
            foreach (var (name, value) in Fields(connection))
            {
                settings[name] = value;
            }

            // A frozen silo would otherwise hold its row locks, and so its missions, for as long as it stays frozen.
            settings.Options = $"-c idle_in_transaction_session_timeout=5000 {settings.Options}";
            return string.IsNullOrEmpty(settings.Host) ? throw new ArgumentException("It names no host.") : settings;
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new UnusableDatabaseException(
                $"--postgres: expected Host=…;Database=…;Username=… or a postgresql:// URL. {failure.Message}");
        }
    }

    private static IEnumerable<(string Name, object? Value)> Fields(string connection)
    {
        if (!connection.StartsWith("postgres", StringComparison.Ordinal) || !connection.Contains("://"))
        {
            var given = new DbConnectionStringBuilder { ConnectionString = connection };
            return given.Keys.Cast<string>().Select(name => (name, (object?)given[name]));
        }

        var url = new Uri(connection);
        string[] user = [.. url.UserInfo.Split(':', 2, StringSplitOptions.RemoveEmptyEntries).Select(Uri.UnescapeDataString)];
        return
        [
            ("Host", url.Host), ("Port", url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort),
            ("Database", Uri.UnescapeDataString(url.AbsolutePath.Trim('/'))),
            ("Username", user.ElementAtOrDefault(0)), ("Password", user.ElementAtOrDefault(1)),
            .. url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2))
                .Select(pair =>
                    (pair[0], (object?)(pair[0] == "sslmode" ? pair[^1].Replace("-", "") : Uri.UnescapeDataString(pair[^1])))),
        ];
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
