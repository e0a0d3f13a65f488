using System.Data.Common;
using Npgsql;

namespace Fleet.Storage.Databases;

/// <summary>Turns the connection string or URL that a user gives into Npgsql's settings.</summary>
internal static class PostgresSettings
{
    // A frozen silo would otherwise hold its row locks, and so its missions, for as long as it stays frozen.
    private const string IdleTransactionTimeout = "-c idle_in_transaction_session_timeout=5000";

    /// <summary>Returns Fleet's defaults, overridden by what the user gave.</summary>
    /// <param name="connection">Npgsql's <c>Host=…;Database=…</c>, or a <c>postgresql://</c> URL.</param>
    /// <exception cref="UnusableDatabaseException">The text is neither, or it names no host.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string connection)
    {
        try
        {
            var settings = new NpgsqlConnectionStringBuilder
            {
                MaxPoolSize = 16,
                Timeout = 5,
                MaxAutoPrepare = 100,
                GssEncryptionMode = GssEncryptionMode.Disable,
            };
            var isUrl = connection.StartsWith("postgres", StringComparison.Ordinal) && connection.Contains("://");
            var fields = isUrl ? FieldsOfUrl(new Uri(connection)) : FieldsOfConnectionString(connection);
            foreach (var (name, value) in fields)
            {
                settings[name] = value;
            }

            settings.Options = $"{IdleTransactionTimeout} {settings.Options}";
            if (string.IsNullOrEmpty(settings.Host))
            {
                throw new ArgumentException("It names no host.");
            }

            return settings;
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new UnusableDatabaseException(
                $"--postgres: expected Host=…;Database=…;Username=… or a postgresql:// URL. {failure.Message}");
        }
    }

    private static IEnumerable<(string Name, object? Value)> FieldsOfConnectionString(string connection)
    {
        var given = new DbConnectionStringBuilder { ConnectionString = connection };
        foreach (string name in given.Keys)
        {
            yield return (name, given[name]);
        }
    }

    private static IEnumerable<(string Name, object? Value)> FieldsOfUrl(Uri url)
    {
        yield return ("Host", url.Host);
        yield return ("Port", url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort);
        yield return ("Database", Uri.UnescapeDataString(url.AbsolutePath.Trim('/')));

        var userInfo = url.UserInfo.Split(':', 2, StringSplitOptions.RemoveEmptyEntries).Select(Uri.UnescapeDataString).ToList();
        yield return ("Username", userInfo.ElementAtOrDefault(0));
        yield return ("Password", userInfo.ElementAtOrDefault(1));

        foreach (var parameter in url.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var nameAndValue = parameter.Split('=', 2);
            var name = nameAndValue[0];
            var value = nameAndValue[^1];

            // A URL says verify-full where Npgsql says VerifyFull.
            yield return (name, name == "sslmode" ? value.Replace("-", "") : Uri.UnescapeDataString(value));
        }
    }
}
