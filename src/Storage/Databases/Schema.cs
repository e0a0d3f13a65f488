namespace Fleet.Storage.Databases;

/// <summary>The database cannot be used as it is. The message says why, and nothing in it was changed.</summary>
internal sealed class UnusableDatabaseException(string message) : Exception(message);

/// <summary>Brings a database up to this release's format. Format n is reached by running schema-1.sql to schema-n.sql.</summary>
internal static class Schema
{
    public const int Format = 1;

    public static string Script(string name)
    {
        using var text = new StreamReader(typeof(Schema).Assembly.GetManifestResourceStream($"{name}.sql")!);
        return text.ReadToEnd();
    }

    /// <returns>The format that it had, which is 0 for a new database.</returns>
    public static async Task<int> MigrateAsync(Sql sql)
    {
        await sql.RunScriptAsync("""
            CREATE TABLE IF NOT EXISTS service (format INTEGER NOT NULL, submissions BIGINT NOT NULL);
            INSERT INTO service SELECT 0, 0 WHERE NOT EXISTS (SELECT 1 FROM service);
            """);
        var found = (await sql.QueryAsync($"SELECT format FROM service", row => row.GetInt32(0))).Single();
        if (found > Format)
        {
            throw new UnusableDatabaseException(
                $"the database has format {found}, from a newer release of Fleet. "
                + $"This release reads formats up to {Format}. Upgrade Fleet.");
        }

        for (var format = found + 1; format <= Format; format++)
        {
            await sql.RunScriptAsync(Script($"schema-{format}"));
            await sql.ExecuteAsync($"UPDATE service SET format = {format}");
        }

        return found;
    }
}
