using Fleet.Storage.Rows;

namespace Fleet.Storage.Databases;

/// <summary>Brings a database up to this release's format. Format n is reached by running schema-1.sql to schema-n.sql.</summary>
internal static class Schema
{
    public const int Format = 1;

    /// <summary>Reads one of the embedded .sql files, by its name without the extension.</summary>
    public static string ReadScript(string name)
    {
        using var text = new StreamReader(typeof(Schema).Assembly.GetManifestResourceStream($"{name}.sql")!);
        return text.ReadToEnd();
    }

    /// <summary>Runs the scripts that the database has not had yet. A new database has format 0.</summary>
    /// <exception cref="UnusableDatabaseException">The database is from a newer release.</exception>
    public static async Task MigrateAsync(Sql sql)
    {
        await sql.RunScriptAsync("""
            CREATE TABLE IF NOT EXISTS service (format INTEGER NOT NULL, submissions BIGINT NOT NULL);
            INSERT INTO service SELECT 0, 0 WHERE NOT EXISTS (SELECT 1 FROM service);
            """);
        var storedFormat = await new ServiceRow(sql).GetFormatAsync();
        if (storedFormat > Format)
        {
            throw new UnusableDatabaseException(
                $"the database has format {storedFormat}, from a newer release of Fleet. "
                + $"This release reads formats up to {Format}. Upgrade Fleet.");
        }

        for (var format = storedFormat + 1; format <= Format; format++)
        {
            await sql.RunScriptAsync(ReadScript($"schema-{format}"));
            await sql.ExecuteAsync($"UPDATE service SET format = {format}");
        }
    }
}
